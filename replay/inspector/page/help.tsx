import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { shortcuts } from "./keyboard.ts";
import { IconButton } from "./widgets.tsx";

const keyNames: Readonly<Record<string, string>> = {
  " ": "Space",
  ArrowLeft: "Left",
  ArrowRight: "Right",
  Escape: "Esc",
};

export function Help({ onClose }: { readonly onClose: () => void }): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} onClose={onClose} aria-label="Keys">
      <div class="heading">
        <h2>Keys</h2>
        <IconButton icon="close" label="Close" onClick={onClose} />
      </div>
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
    </dialog>
  );
}
