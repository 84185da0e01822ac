import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Horizon } from "../../model/horizon.ts";
import { coveredAt, type Instant } from "../../model/instant.ts";
import { formatCount, formatMs } from "../../model/wording.ts";
import { drawPlot, type Series, type Strip } from "./draw-tracks.ts";
import { Track, type TrackProps } from "./track.tsx";

type Plot = Pick<Series, "read" | "isLevel"> & {
  readonly name: string;
  readonly colour: "accent" | "good" | "reserved";
  /** For a value that changes within a horizon. */
  readonly now?: (instant: Instant) => number;
  readonly format: (value: number) => string;
};

const plots: readonly Plot[] = [
  {
    name: "Coverage",
    colour: "accent",
    format: formatCount,
    isLevel: false,
    read: ({ covered }) => covered,
    now: coveredAt,
  },
  {
    name: "Active robots",
    colour: "good",
    format: formatCount,
    isLevel: true,
    read: ({ plan, active }) => plan && active,
  },
  { name: "Planning time", colour: "reserved", format: formatMs, isLevel: true, read: ({ planningMs }) => planningMs },
];

/** Two missions share each plot, in their own colours. */
export function Plots(props: TrackProps): JSX.Element {
  const { sides, palette } = props.scene;
  const highest = (plot: Plot, horizons: readonly Horizon[]): number =>
    horizons.reduce((most, each) => Math.max(most, plot.read(each) ?? 0), 0);
  const maxima = useMemo(
    () => plots.map((plot) => Math.max(...sides.map(({ recording }) => highest(plot, recording.horizons)))),
    sides.map(({ recording }) => recording.last),
  );
  return (
    <>
      {plots.map((plot, at) => {
        const colours = sides.length > 1 ? [palette.accent, palette.beside] : [palette[plot.colour]];
        const draw = (strip: Strip): void => {
          for (const [side, { recording }] of sides.entries()) {
            drawPlot(
              { ...strip, recording },
              { ...plot, colour: colours[side], isFilled: sides.length === 1 },
              maxima[at],
            );
          }
        };
        return (
          <Track {...props} key={plot.name} kind="plot" draw={draw}>
            {plot.name}
            {sides.map((scene, side) => {
              const value = plot.now?.(scene) ?? plot.read(scene.horizon);
              return (
                <b key={side} style={sides.length > 1 ? { color: colours[side] } : {}}>
                  {value === undefined ? "–" : plot.format(value)}
                </b>
              );
            })}
            {sides.length === 1 && <small>{maxima[at] > 0 && `max ${plot.format(maxima[at])}`}</small>}
          </Track>
        );
      })}
    </>
  );
}
