import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { plural } from "../../../../src/plural.ts";
import { changesOf } from "../../model/event-changes.ts";
import { concerns, type EventGroup, eventGroups, isInGroup, summaryOf } from "../../model/event-text.ts";
import { formatCount, shortened } from "../../model/wording.ts";
import type { SceneProps } from "../scene.ts";
import { IconButton, Toggle } from "../widgets.tsx";
import { LongList } from "./long-list.tsx";

export function Events({ scene }: SceneProps): JSX.Element {
  const { recording, horizon, controls, choices, robot } = scene;
  const { events } = recording;
  const [group, setGroup] = useState<EventGroup>("all");
  const [search, setSearch] = useState("");
  const [isForRobot, setIsForRobot] = useState(false);
  const only = isForRobot ? robot : undefined;
  // The log only grows, so a filter looks at each event once.
  const filter = useMemo(() => ({ matches: [] as number[], seen: 0 }), [group, search, only, recording]);
  const text = search.trim().toLowerCase();
  for (; filter.seen < events.length; filter.seen++) {
    const event = events[filter.seen];
    if (!isInGroup(event, group) || (only !== undefined && !concerns(event, only))) continue;
    if (!text || `${event.type} ${summaryOf(event)}`.toLowerCase().includes(text)) filter.matches.push(filter.seen);
  }
  const { matches } = filter;
  const selected = choices.event !== undefined && events[choices.event - 1] ? choices.event - 1 : undefined;
  const focus =
    selected !== undefined && recording.horizonOfEvent(selected) === horizon ? selected : horizon.firstEvent;
  const reveal = useMemo(() => matches.findIndex((index) => index >= focus), [matches, focus]);
  const row = (at: number): JSX.Element => {
    const event = events[matches[at]];
    const { number } = recording.horizonOfEvent(matches[at]);
    const open = (): void => controls.goTo({ horizon: number, offset: 0 }, { event: matches[at] + 1 });
    return (
      <button
        type="button"
        class={number === horizon.number ? "event now" : "event"}
        aria-current={matches[at] === selected}
        onClick={open}
      >
        <span class="horizon" title="Horizon">
          {number}
        </span>
        <code class={isInGroup(event, "faults") ? "fault" : event.type}>{event.type}</code>
        <span class="summary">{summaryOf(event)}</span>
      </button>
    );
  };
  return (
    <div class="panel">
      <div class="filters">
        <select
          aria-label="Kind of event"
          value={group}
          onChange={({ currentTarget }) => setGroup(currentTarget.value as EventGroup)}
        >
          {Object.entries(eventGroups).map(([name, label]) => (
            <option key={name} value={name}>
              {label}
            </option>
          ))}
        </select>
        <input
          type="search"
          aria-label="Search the events"
          placeholder="Search"
          value={search}
          onInput={({ currentTarget }) => setSearch(currentTarget.value)}
        />
        {robot !== undefined && <Toggle label={`Robot ${robot}`} on={isForRobot} onToggle={setIsForRobot} />}
      </div>
      <LongList label="Events" count={matches.length} rowPx={25} reveal={reveal} row={row} />
      {selected === undefined ? (
        <p class="note footnote">
          {formatCount(matches.length)} of {plural(events.length, "event")}.{" "}
          {matches.length > 0 && "Click one to see what it changed."}
        </p>
      ) : (
        <EventChanges scene={scene} index={selected} />
      )}
    </div>
  );
}

const changesListed = 200;

function EventChanges({ scene: { recording, controls }, index }: SceneProps & { readonly index: number }): JSX.Element {
  return useMemo(() => {
    const event = recording.events[index];
    const { changes } = changesOf(recording, index);
    return (
      <section class="changes scrolls" aria-label="Changes">
        <div class="heading">
          <h2>
            Event {formatCount(event.seq)} <code>{event.type}</code>
          </h2>
          <IconButton icon="close" label="Close" onClick={() => controls.set({ event: undefined })} />
        </div>
        {changes.length === 0 && <p class="note">It changed nothing of the coordinator's state.</p>}
        <table>
          <tbody>
            {changes.slice(0, changesListed).map(({ subject, from, to }) => (
              <tr key={subject}>
                <th>{subject}</th>
                <td>
                  {from && <del>{from}</del>} {to && <ins>{to}</ins>}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
        {changes.length > changesListed && <p class="note">And {formatCount(changes.length - changesListed)} more.</p>}
        <details>
          <summary>As stored</summary>
          <code>{shortened(JSON.stringify(event), 20_000)}</code>
        </details>
      </section>
    );
  }, [index, recording]);
}
