import { expect, test } from "vitest";
import { ListFollower, nextVersion } from "../../src/list-versions.ts";
import { seededRandom } from "../../src/random.ts";

function edited(list: readonly object[], position: number) {
  const copy = [...list];
  copy[position] = {};
  return nextVersion(list, copy, [position]);
}

test("a follower ends with the items of each list, whether that is a later version, an earlier one or another", () => {
  const random = seededRandom(1);
  const lists: (readonly object[])[] = [[], [{}, {}, {}], Array.from({ length: 20 }, () => ({}))];
  const follower = new ListFollower<object>();
  const mirror = new Map<number, object>();
  for (let round = 0; round < 300; round++) {
    let list = lists[random.below(3) > 0 ? lists.length - 1 : random.below(lists.length)];
    for (let edits = random.below(24); edits > 0; edits--) list = edited(list, random.below(list.length + 1));
    lists.push(list);
    follower.follow(list, (position, before, after) => {
      expect(before).toBe(mirror.get(position));
      if (after) mirror.set(position, after);
      else mirror.delete(position);
    });
    expect(mirror.size === list.length && list.every((item, position) => mirror.get(position) === item)).toBe(true);
  }
});

test("from one version to a later one, only the edited positions are read", () => {
  const first = edited(
    Array.from({ length: 100 }, () => ({})),
    0,
  );
  const second = edited(first, 7);
  const read = new Set<unknown>();
  const spy = new Proxy(second.with(42, {}), { get: (list, key) => read.add(key) && Reflect.get(list, key) });
  const third = nextVersion(second, spy, [42]);
  const follower = new ListFollower<object>();
  follower.follow(first, () => {});
  follower.follow(third, () => {});
  expect([...read]).toEqual(["7", "42"]);
});
