// A fleet is a long list of which each event replaces a few items. Noting which lets a reader skip the rest.

/** The positions at which a list differs from the one that it was made from. */
type Edit = readonly number[];

/** For each list, the edits that led to it, oldest first. */
const histories = new WeakMap<readonly unknown[], readonly Edit[]>();
const longestHistory = 16;

/** Freezes `after`, and notes that it differs from `before` only at these positions. */
export function nextVersion<Item>(before: readonly Item[], after: Item[], positions: Edit): readonly Item[] {
  histories.set(after, [...(histories.get(before)?.slice(1 - longestHistory) ?? []), positions]);
  return Object.freeze(after);
}

/** Follows any lists, one after the other. From a version to one soon after it, that costs only the edits between. */
export class ListFollower<Item> {
  readonly #items: (Item | undefined)[] = [];
  #lastEdit: Edit | undefined;

  /** Calls `replace` for each position whose item is another object than in the list before. */
  follow(
    list: readonly Item[],
    replace: (position: number, before: Item | undefined, after: Item | undefined) => void,
  ): void {
    const items = this.#items;
    const compare = (position: number): void => {
      if (items[position] === list[position]) return;
      replace(position, items[position], list[position]);
      items[position] = list[position];
    };
    const history = histories.get(list) ?? [];
    const known = this.#lastEdit ? history.indexOf(this.#lastEdit) : -1;
    // If `replace` throws, the next call compares everything.
    this.#lastEdit = undefined;
    if (known >= 0) for (const edit of history.slice(known + 1)) edit.forEach(compare);
    else {
      for (let position = 0; position < Math.max(items.length, list.length); position++) compare(position);
      items.length = list.length;
    }
    this.#lastEdit = history.at(-1);
  }
}
