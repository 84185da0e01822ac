import type { JSX } from "preact";
import { shortcuts } from "./keyboard.ts";
import { Dialog } from "./widgets.tsx";

const keyNames: Readonly<Record<string, string>> = {
  " ": "Space",
  ArrowLeft: "Left",
  ArrowRight: "Right",
  Escape: "Esc",
};

export function Help({ onClose }: { readonly onClose: () => void }): JSX.Element {
  return (
    <Dialog title="Keys" look="keys" onClose={onClose}>
      <ul>
        {shortcuts.map(({ keys, label }) => (
          <li key={label}>
            <span>{label}</span>
            {keys.map((key) => (
              <kbd key={key}>{keyNames[key] ?? (key.length === 1 ? key.toUpperCase() : key)}</kbd>
            ))}
          </li>
        ))}
      </ul>
      <p class="note">Drag the map or a statechart to pan. The wheel zooms them, and the timeline too.</p>
    </Dialog>
  );
}
