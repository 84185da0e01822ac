import type { ComponentChildren, JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";

const icons = {
  play: "M5 3l8 5-8 5z",
  pause: "M5 3.5v9M11 3.5v9",
  back: "M10 3.5L5.5 8l4.5 4.5",
  on: "M6 3.5L10.5 8 6 12.5",
  horizonBack: "M4 3.5v9M12 3.5L7.5 8l4.5 4.5",
  horizonOn: "M12 3.5v9M4 3.5L8.5 8 4 12.5",
  plus: "M8 3.5v9M3.5 8h9",
  minus: "M3.5 8h9",
  fit: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
  target: "M8 1.5v3M8 11.5v3M1.5 8h3M11.5 8h3M8 4a4 4 0 100 8 4 4 0 000-8z",
  close: "M4 4l8 8M12 4l-8 8",
  check: "M3 8.5l3.5 3.5L13 4.5",
  warning: "M8 2l6.5 11.5h-13zM8 6.5v3M8 11.5v.01",
  clock: "M8 2a6 6 0 100 12A6 6 0 008 2zM8 5v3l2 1.5",
  save: "M8 2.5v7.5M5 7l3 3 3-3M3 13.5h10",
  moon: "M13.5 9.5A5.8 5.8 0 016.5 2.5a5.8 5.8 0 107 7z",
  sun: "M8 5a3 3 0 100 6 3 3 0 000-6zM8 1v1.5M8 13.5V15M1 8h1.5M13.5 8H15M3 3l1 1M12 12l1 1M3 13l1-1M12 4l1-1",
  keys: "M1.5 4h13v8h-13zM4.5 6.8h.01M8 6.8h.01M11.5 6.8h.01M5 9.5h6",
  up: "M3.5 10L8 5.5l4.5 4.5",
  down: "M3.5 6L8 10.5 12.5 6",
} as const;
export type IconName = keyof typeof icons;

export function Icon({ name }: { readonly name: IconName }): JSX.Element {
  return (
    <svg class={`icon ${name}`} viewBox="0 0 16 16" aria-hidden="true">
      <path d={icons[name]} />
    </svg>
  );
}

interface IconButtonProps {
  readonly icon: IconName;
  readonly label: string;
  readonly onClick: () => void;
  readonly primary?: boolean;
}

export function IconButton({ icon, label, onClick, primary }: IconButtonProps): JSX.Element {
  return (
    <button
      type="button"
      class={primary ? "square primary" : "square"}
      aria-label={label}
      title={label}
      onClick={onClick}
    >
      <Icon name={icon} />
    </button>
  );
}

interface ChoiceProps<Name extends string> {
  readonly label: string;
  readonly look: "segments" | "tabs";
  readonly options: Readonly<Partial<Record<Name, ComponentChildren>>>;
  readonly chosen: Name;
  readonly onChoose: (name: Name) => void;
}

/** A row of buttons of which one is pressed. */
export function Choice<Name extends string>({
  label,
  look,
  options,
  chosen,
  onChoose,
}: ChoiceProps<Name>): JSX.Element {
  return (
    <fieldset class={look} aria-label={label}>
      {(Object.keys(options) as Name[]).map((name) => (
        <button key={name} type="button" aria-pressed={name === chosen} onClick={() => onChoose(name)}>
          {options[name]}
        </button>
      ))}
    </fieldset>
  );
}

export function Toggle(props: {
  label: string;
  title?: string;
  on: boolean;
  onToggle: (on: boolean) => void;
}): JSX.Element {
  return (
    <button
      type="button"
      class="toggle"
      title={props.title}
      aria-pressed={props.on}
      onClick={() => props.onToggle(!props.on)}
    >
      {props.label}
    </button>
  );
}

/** Names and values in two columns. Rows without a value are left out. */
export function Facts({ rows }: { readonly rows: Readonly<Record<string, ComponentChildren>> }): JSX.Element {
  const given = Object.entries(rows).filter(([, value]) => value !== undefined && value !== "");
  return (
    <dl class="facts">
      {given.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Dialog(props: {
  title: string;
  look: "keys" | "question";
  onClose: () => void;
  children: ComponentChildren;
}): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} class={props.look} onClose={props.onClose} aria-label={props.title}>
      <div class="heading">
        <h2>{props.title}</h2>
        <IconButton icon="close" label="Close" onClick={props.onClose} />
      </div>
      {props.children}
    </dialog>
  );
}

/** `colour` is one of the style sheet's, by name, or else as #rrggbb. */
export function Swatch({ colour, shape = "cell" }: { readonly colour: string; readonly shape?: string }): JSX.Element {
  return <i class={`swatch ${shape}`} style={{ "--swatch": colour.startsWith("#") ? colour : `var(--${colour})` }} />;
}
