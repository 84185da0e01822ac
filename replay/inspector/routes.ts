import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";
import { messageOf } from "../../src/errors.ts";
import { caseOf, formatCase } from "../case.ts";
import { explainDecision } from "../explain.ts";
import { decisionOf } from "../replan.ts";
import { type AssetName, assetTypes, loadAsset } from "./assets.ts";
import type { Broadcast } from "./broadcast.ts";
import { type CheckOptions, runChecks } from "./checks.ts";
import { answerCommand, type Control } from "./command-route.ts";
import { MomentIndex } from "./moment-index.ts";
import { besidePath, broadcastHeader } from "./page-messages.ts";
import { refuse, safetyHeaders, send } from "./responses.ts";

interface ServedMission extends CheckOptions {
  readonly broadcast: Broadcast;
}

type Route = (query: URLSearchParams, response: ServerResponse) => Promise<void>;

/** Any other name may be a stranger's that was pointed at this machine. The port is free, for tunnels. */
const ownHost = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;

export function createHandler(missions: readonly ServedMission[], control: Control | undefined): RequestListener {
  const routes = new Map<string, Route>();
  missions.forEach((mission, at) => {
    for (const [name, route] of Object.entries(routesOf(mission))) routes.set((at > 0 ? besidePath : "") + name, route);
  });

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (!ownHost.test(request.headers.host ?? "")) return refuse(response, 403, "Open this page at 127.0.0.1.");
    const [path, search] = (request.url ?? "").split("?");
    if (control && request.method === "POST" && path === "/command") return answerCommand(control, request, response);
    if (request.method !== "GET") return refuse(response, 405, "The inspector only reads.");
    const name = path === "/" ? "index.html" : path.slice(1);
    if (Object.hasOwn(assetTypes, name)) {
      return send(response, 200, assetTypes[name as AssetName], await loadAsset(name as AssetName));
    }
    const route = routes.get(name);
    if (!route) return refuse(response, 404, "There is no such page.");
    if (/^(cross|same)-site$/.test(String(request.headers["sec-fetch-site"]))) {
      return refuse(response, 403, "Only the inspector's own page may read the mission.");
    }
    await route(new URLSearchParams(search), response);
  }

  return (request, response) => {
    answer(request, response).catch((error: unknown) => {
      if (response.headersSent) response.destroy();
      else refuse(response, 500, messageOf(error));
    });
  };
}

function routesOf(mission: ServedMission): Record<string, Route> {
  const { broadcast, planner } = mission;
  const moments = new MomentIndex(broadcast);
  const ofHorizon =
    (write: typeof caseText): Route =>
    async (query, response) => {
      const moment = await moments.at(Number(query.get("horizon")));
      if (moment) send(response, 200, "application/json", write(moment.state, moment.plan));
      else refuse(response, 404, "The log holds no plan for that horizon.");
    };
  const caseText = (...moment: Parameters<typeof decisionOf>): string => formatCase(caseOf(...moment));
  let isChecking = false;
  return {
    case: ofHorizon(caseText),
    explanation: ofHorizon((state, plan) => JSON.stringify(explainDecision(decisionOf(state, plan), planner))),
    async mission(query, response): Promise<void> {
      // A mission that nobody looks at pays for no checks.
      if (!isChecking) void runChecks(broadcast, mission);
      isChecking = true;
      const resumes = query.get("feed") === broadcast.id && /^\d+$/.test(query.get("from") ?? "");
      response.writeHead(200, {
        ...safetyHeaders,
        "content-type": "application/x-ndjson",
        [broadcastHeader]: broadcast.id,
      });
      response.flushHeaders();
      await pipeline(broadcast.lines(resumes ? Number(query.get("from")) : 0), response);
    },
  };
}
