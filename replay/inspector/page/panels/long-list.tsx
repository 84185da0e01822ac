import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { useSize } from "../canvas.ts";

interface LongListProps {
  readonly label: string;
  readonly count: number;
  readonly rowPx: number;
  /** The row to bring into view whenever this changes. */
  readonly reveal: number;
  readonly row: (index: number) => ComponentChildren;
}

/** Browsers cut off taller elements. Past this, a pixel of scrolling moves the rows by more than a pixel. */
const tallestPx = 8_000_000;

/** A list of any length, of which only the rows in view are in the page. */
export function LongList({ label, count, rowPx, reveal, row }: LongListProps): JSX.Element {
  const scroller = useRef<HTMLDivElement>(null);
  const { height } = useSize(scroller);
  const [scrolledPx, setScrolledPx] = useState(0);
  const fullPx = Math.min(count * rowPx, tallestPx);
  const gearing = fullPx > height ? (count * rowPx - height) / (fullPx - height) : 1;
  const scrollPx = Math.max(0, Math.min(scrolledPx, fullPx - height));
  const topPx = scrollPx * gearing;
  useLayoutEffect(() => {
    const isInView = reveal * rowPx >= topPx && (reveal + 1) * rowPx <= topPx + height;
    if (!scroller.current || reveal < 0 || isInView) return;
    scroller.current.scrollTop = (reveal * rowPx) / gearing;
    setScrolledPx(scroller.current.scrollTop);
  }, [reveal, height]);
  const first = Math.max(0, Math.floor(topPx / rowPx) - 2);
  const shown = Array.from(
    { length: Math.max(0, Math.min(Math.ceil(height / rowPx) + 5, count - first)) },
    (_, at) => first + at,
  );
  return (
    <div
      class="long-list scrolls"
      ref={scroller}
      onScroll={({ currentTarget }) => setScrolledPx(currentTarget.scrollTop)}
    >
      <ul aria-label={label} style={{ height: `${fullPx}px` }}>
        {shown.map((index) => (
          <li key={index} style={{ height: `${rowPx}px`, top: `${scrollPx - topPx + index * rowPx}px` }}>
            {row(index)}
          </li>
        ))}
      </ul>
    </div>
  );
}
