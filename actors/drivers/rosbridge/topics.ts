import { DriverFault } from "../driver.ts";
import type { BodyContext } from "../vehicle/body.ts";
import type { VehicleClock } from "../vehicle/clock.ts";
import { publicAddress } from "../vehicle/settings.ts";
import { RosbridgeConnection } from "./connection.ts";
import { type MessageType, typeName } from "./messages.ts";
import type { RosbridgeSettings } from "./settings.ts";

interface Subscription {
  readonly type: string;
  readonly handle: (message: unknown) => void;
  /** When to subscribe again, and the wait before that, until a message comes. */
  retry?: { readonly at: number; readonly seconds: number };
}

const firstRetrySeconds = 2;
const longestRetrySeconds = 16;

/** One robot's topics. They outlive a connection, so that a second one can carry a stop. */
export class Topics {
  readonly address: string;
  heardAt = Number.NEGATIVE_INFINITY;
  /** The latest silence of the whole link that outlasted `staleSeconds`. */
  stall = { seconds: 0, endedAt: Number.NEGATIVE_INFINITY };
  readonly #settings: RosbridgeSettings;
  readonly #clock: VehicleClock;
  readonly #subscriptions = new Map<string, Subscription>();
  readonly #advertisements: object[] = [];
  #connections: RosbridgeConnection[] = [];
  #stopRetrying = (): void => {};

  constructor(settings: RosbridgeSettings, clock: VehicleClock) {
    this.address = publicAddress(settings.url);
    this.#settings = settings;
    this.#clock = clock;
  }

  /** Why the newest connection closed, if it has. */
  get failure(): string | undefined {
    return this.#connections.at(-1)?.failure;
  }

  async open({ loop, report }: BodyContext): Promise<void> {
    const deadline = this.#clock.now() + this.#settings.connectSeconds;
    for (let attempt = 0; ; attempt++) {
      const connection = this.connect();
      await loop.until(() => connection.isOpen || connection.failure !== undefined, deadline - this.#clock.now());
      if (connection.isOpen) break;
      const cause = `rosbridge at ${this.address} (${connection.failure ?? "no answer"})`;
      connection.close();
      if (attempt === 0) report(`waiting for ${cause}`);
      await loop.until(() => false, 1);
      if (this.#clock.now() >= deadline) throw new DriverFault("link", `cannot reach ${cause}; is it running?`);
    }
    this.#stopRetrying = this.#clock.every(1, () => this.#retrySilent());
  }

  /** Adds a connection. One that is merely stalled stays, as what it still holds must be followed by a stop. */
  connect(): RosbridgeConnection {
    const connection = new RosbridgeConnection(this.#settings.url, (topic, message) => this.#receive(topic, message));
    this.#connections = [...this.#connections.filter(({ failure }) => failure === undefined), connection];
    for (const advertisement of this.#advertisements) connection.send(advertisement);
    for (const [topic, { type }] of this.#subscriptions) connection.send({ op: "subscribe", topic, type });
    return connection;
  }

  advertise(topic: string, messageType: MessageType): void {
    const advertisement = { op: "advertise", topic, type: typeName(this.#settings.ros, messageType) };
    this.#advertisements.push(advertisement);
    this.#send(advertisement);
  }

  publish(topic: string, message: object): void {
    this.#send({ op: "publish", topic, msg: message });
  }

  /** With no `queue_length`: a queue would drop transforms, and could spin older ROS 2 servers on a disconnect. */
  subscribe(topic: string, messageType: MessageType, handle: (message: unknown) => void): void {
    const type = typeName(this.#settings.ros, messageType);
    const retry = { at: this.#clock.now() + firstRetrySeconds, seconds: firstRetrySeconds };
    this.#subscriptions.set(topic, { type, handle, retry });
    this.#send({ op: "subscribe", topic, type });
  }

  unsubscribe(topic: string): void {
    if (this.#subscriptions.delete(topic)) this.#send({ op: "unsubscribe", topic });
  }

  close(): void {
    this.#stopRetrying();
    for (const connection of this.#connections) connection.close();
  }

  /** On ROS 2, rosbridge fits a subscription to the publishers that exist, so one made too early may get nothing. */
  #retrySilent(): void {
    for (const [topic, subscription] of this.#subscriptions) {
      if (!subscription.retry || subscription.retry.at > this.#clock.now()) continue;
      const seconds = Math.min(2 * subscription.retry.seconds, longestRetrySeconds);
      subscription.retry = { at: this.#clock.now() + seconds, seconds };
      this.#send({ op: "unsubscribe", topic });
      this.#send({ op: "subscribe", topic, type: subscription.type });
    }
  }

  #receive(topic: string, message: unknown): void {
    const now = this.#clock.now();
    const seconds = now - this.heardAt;
    if (seconds > this.#settings.tuning.staleSeconds && Number.isFinite(seconds))
      this.stall = { seconds, endedAt: now };
    this.heardAt = now;
    const subscription = this.#subscriptions.get(topic);
    if (!subscription) return;
    subscription.retry = undefined;
    subscription.handle(message);
  }

  #send(operation: object): void {
    for (const connection of this.#connections) connection.send(operation);
  }
}
