import { resolve } from "node:path";
import { CoveyError, inputErrorAt, messageOf } from "../../../src/errors.ts";
import type { Explanation, Plan, Planner, PlanRequest } from "../../../src/planners/planner.ts";
import { firstIssue } from "../planner-schema.ts";
import { commandFor } from "./command.ts";
import { helloSchema } from "./messages.ts";
import { RelayLink } from "./relay-link.ts";
import { SentView } from "./view-changes.ts";

const programs = new Map<string, Planner>();

/** A program as a planner. Its answers are still to be checked. After any failure, the next request starts it anew. */
export function programPlanner(path: string): Planner {
  const planner = programs.get(resolve(path)) ?? startProgram(path);
  programs.set(resolve(path), planner);
  return planner;
}

function startProgram(path: string): Planner {
  const [command, link] = [commandFor(path), new RelayLink()];
  /** Absent while the program is not running. */
  let sentView: SentView | undefined;

  const start = (): ReturnType<typeof helloSchema.parse> => {
    const line = link.start(command);
    const hello = helloSchema.safeParse(objectIn(line, "its first line, which names the planner"));
    if (!hello.success) throw new CoveyError(`its first line does not name a planner (${firstIssue(hello.error)})`);
    sentView = new SentView();
    return hello.data;
  };

  let hello: ReturnType<typeof start>;
  try {
    hello = start();
  } catch (error) {
    link.close();
    throw inputErrorAt(path, undefined, `the planner program did not start: ${messageOf(error)}`);
  }

  const ask = (type: "plan" | "explain", request: PlanRequest): unknown => {
    try {
      if (!sentView && JSON.stringify(start()) !== JSON.stringify(hello)) {
        throw new CoveyError("it was started again, and now names another planner or revision");
      }
      const line = link.ask(JSON.stringify({ type, ...request, view: sentView?.update(request.view) }));
      return answerIn(line, request.horizon);
    } catch (error) {
      sentView = undefined;
      link.stop();
      throw error;
    }
  };
  const { explains, ...identity } = hello;
  return {
    ...identity,
    plan: (request) => ask("plan", request) as Plan,
    explain: explains ? (request) => ask("explain", request) as Explanation : undefined,
  };
}

/** The horizon shows that this line answers this request: after one line too many, every answer would be late. */
function answerIn(line: string, horizon: number): object {
  const due = `an answer with "horizon": ${horizon}`;
  const answer = objectIn(line, due);
  // A request that is printed for debugging has the right horizon too.
  const isEcho = "view" in answer && !("paths" in answer || "summary" in answer);
  if (answer.horizon !== horizon || isEcho) throw strayPrint(line, due);
  return answer;
}

function objectIn(line: string, due: string): Record<string, unknown> {
  let value: unknown;
  try {
    value = JSON.parse(line.trim());
  } catch (error) {
    if (/^\s*\{\s*"/.test(line)) throw new CoveyError(`its line is not valid JSON (${messageOf(error)})`);
  }
  if (typeof value !== "object" || value === null || Array.isArray(value)) throw strayPrint(line, due);
  return value as Record<string, unknown>;
}

function strayPrint(line: string, due: string): CoveyError {
  const shown = line.length > 80 ? `${line.slice(0, 79)}…` : line.trimEnd();
  return new CoveyError(`a stray print: Covey read \`${shown}\` in place of ${due}; print all else to standard error`);
}
