import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { messageOf } from "../../../../src/errors.ts";
import { explainDecision, type HorizonExplanation } from "../../../explain.ts";
import { decisionOf } from "../../../replan.ts";
import type { Horizon } from "../../model/horizon.ts";
import type { Scene } from "../scene.ts";

/** The planner is asked only once the playhead has rested this long. */
const restMs = 120;

/** The planner's reasons for the horizon on show, or else a line that says why there are none yet. */
export function useExplanation({ horizon, gathered, choices, controls, session }: Scene): HorizonExplanation | string {
  const [answer, setAnswer] = useState<{ horizon: Horizon; value: HorizonExplanation | string }>();
  const isRunning = choices.playing || (controls.isFollowing && !session.closed);
  const plan = horizon.plan ?? horizon.refusedPlan;
  const wanted = plan && !isRunning && session.connection !== "lost" ? horizon : undefined;
  useEffect(() => {
    if (!wanted || !plan) return;
    const request = new AbortController();
    const ask = async (): Promise<void> => {
      if (session.connection === "embedded") return setAnswer({ horizon, value: explainHere(gathered, plan) });
      const response = await fetch(`${session.path}explanation?horizon=${horizon.number}`, { signal: request.signal });
      setAnswer({ horizon, value: await (response.ok ? response.json() : response.text()) });
    };
    // A request fails only if it is withdrawn or the page is disconnected, and both bring this effect round again.
    const timer = setTimeout(() => ask().catch(() => {}), restMs);
    return () => {
      clearTimeout(timer);
      request.abort();
    };
  }, [wanted]);
  if (answer?.horizon === horizon) return answer.value;
  if (isRunning) return "Pause the picture to see the planner's reasons.";
  return wanted === undefined ? "The planner cannot be asked while the page is disconnected." : "Asking the planner…";
}

/** An exported page has no server, but it holds the built-in planners. */
function explainHere(...moment: Parameters<typeof decisionOf>): HorizonExplanation | string {
  try {
    return explainDecision(decisionOf(...moment), undefined, false);
  } catch (error) {
    return messageOf(error);
  }
}

interface ReasonsProps {
  readonly explanation: HorizonExplanation | string;
  /** Without one, the reasons for the horizon as a whole. */
  readonly robot?: number;
  readonly showsCaveat: boolean;
}

export function Reasons({ explanation, robot, showsCaveat }: ReasonsProps): JSX.Element {
  if (typeof explanation === "string") return <p class="note">{explanation}</p>;
  const { summary, robots, caveat } = explanation;
  const reasons = robot === undefined ? summary : (robots.find((each) => each.robot === robot)?.reasons ?? []);
  return (
    <>
      {showsCaveat && caveat && <p class="caveat">{caveat}</p>}
      {reasons.length === 0 && <p class="note">The planner says nothing of it.</p>}
      <ol class="reasons">
        {reasons.map((reason, at) => (
          <li key={at}>{reason}</li>
        ))}
      </ol>
    </>
  );
}
