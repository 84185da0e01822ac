import type { WorldPose } from "../vehicle/world-pose.ts";

export interface Vector {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

export interface Quaternion extends Vector {
  readonly w: number;
}

export interface Transform {
  readonly translation: Vector;
  readonly rotation: Quaternion;
}

/** One edge of ROS's tree of frames: where `child` is in `parent`. */
export interface FrameLink {
  readonly parent: string;
  readonly child: string;
  readonly transform: Transform;
  readonly stamp: number;
}

export interface KnownLink extends FrameLink {
  /** Infinity for a static one, which never grows old. */
  readonly arrivedAt: number;
}

/** A frame as seen from above. An upturned one counts its angles clockwise. */
export interface Placement extends WorldPose {
  readonly isUpturned?: boolean;
}

const identity: Transform = { translation: { x: 0, y: 0, z: 0 }, rotation: { x: 0, y: 0, z: 0, w: 1 } };
/** More than any fleet has. */
const mostFrames = 10_000;

/** The latest transform of each frame, from /tf and /tf_static. */
export class TransformTree {
  readonly #links = new Map<string, KnownLink>();

  take(links: readonly FrameLink[], arrivedAt: number): void {
    for (const link of links) {
      if (this.#links.size < mostFrames || this.#links.has(link.child))
        this.#links.set(link.child, { ...link, arrivedAt });
    }
  }

  has(frame: string): boolean {
    return this.#links.has(frame) || [...this.#links.values()].some(({ parent }) => parent === frame);
  }

  /** Where `frame` is in `base`, and the links between them from `frame` on. */
  locate(frame: string, base: string): { readonly placement: Placement; readonly links: KnownLink[] } | undefined {
    const [up, down] = [this.#ancestry(frame), this.#ancestry(base)];
    if ((up.at(-1)?.parent ?? frame) !== (down.at(-1)?.parent ?? base)) return undefined;
    const [own, others] = [up.filter((link) => !down.includes(link)), down.filter((link) => !up.includes(link))];
    const { translation, rotation } = multiply(invert(product(others)), product(own));
    const [nose, top] = [rotate(rotation, { x: 1, y: 0, z: 0 }), rotate(rotation, { x: 0, y: 0, z: 1 })];
    const placement = { x: translation.x, y: translation.y, yaw: Math.atan2(nose.y, nose.x) };
    return { placement: top.z < 0 ? { ...placement, isUpturned: true } : placement, links: [...own, ...others] };
  }

  /** The frame at the top of the tree that holds `frame`. */
  rootOf(frame: string): string {
    return this.#ancestry(frame).at(-1)?.parent ?? frame;
  }

  #ancestry(frame: string): KnownLink[] {
    const links: KnownLink[] = [];
    for (let link = this.#links.get(frame); link && !links.includes(link); link = this.#links.get(link.parent)) {
      links.push(link);
    }
    return links;
  }
}

function product(links: readonly FrameLink[]): Transform {
  return links.reduce((inner, { transform }) => multiply(transform, inner), identity);
}

function multiply(outer: Transform, inner: Transform): Transform {
  const [{ x, y, z }, shift] = [rotate(outer.rotation, inner.translation), outer.translation];
  return {
    translation: { x: x + shift.x, y: y + shift.y, z: z + shift.z },
    rotation: hamilton(outer.rotation, inner.rotation),
  };
}

function invert({ translation, rotation }: Transform): Transform {
  const { x, y, z } = rotate(conjugate(rotation), translation);
  return { translation: { x: -x, y: -y, z: -z }, rotation: conjugate(rotation) };
}

function rotate(rotation: Quaternion, vector: Vector): Vector {
  return hamilton(hamilton(rotation, { ...vector, w: 0 }), conjugate(rotation));
}

function conjugate({ x, y, z, w }: Quaternion): Quaternion {
  return { x: -x, y: -y, z: -z, w };
}

function hamilton(a: Quaternion, b: Quaternion): Quaternion {
  return {
    x: a.w * b.x + a.x * b.w + a.y * b.z - a.z * b.y,
    y: a.w * b.y - a.x * b.z + a.y * b.w + a.z * b.x,
    z: a.w * b.z + a.x * b.y - a.y * b.x + a.z * b.w,
    w: a.w * b.w - a.x * b.x - a.y * b.y - a.z * b.z,
  };
}
