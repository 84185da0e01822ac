import {
  common,
  type MavLinkData,
  type MavLinkDataConstructor,
  MavLinkPacketSplitter,
  MavLinkProtocolV1,
  MavLinkProtocolV2,
  minimal,
} from "node-mavlink";

/** The messages that the driver and the simulator read. Others are passed over. */
const knownMessages = new Map<number, MavLinkDataConstructor<MavLinkData>>(
  [
    minimal.Heartbeat,
    common.CommandAck,
    common.CommandLong,
    common.DistanceSensor,
    common.GlobalPositionInt,
    common.LocalPositionNed,
    common.SetPositionTargetGlobalInt,
    common.StatusText,
    common.SysStatus,
  ].map((kind) => [kind.MSG_ID, kind]),
);

/** The numbers of ArduCopter's flight modes, which MAVLink calls custom. */
export const copterModes = { stabilize: 0, altHold: 2, auto: 3, guided: 4, loiter: 5, rtl: 6, land: 9 } as const;

export interface Packet {
  readonly system: number;
  readonly component: number;
  readonly message: MavLinkData;
}

/** Reads MAVLink 1 and 2 from a stream of bytes, and writes MAVLink 2. */
export class MavlinkCodec {
  readonly #splitter = new MavLinkPacketSplitter();
  readonly #first = new MavLinkProtocolV1();
  readonly #second: MavLinkProtocolV2;
  #sequence = 0;

  constructor(system: number, component: number) {
    this.#second = new MavLinkProtocolV2(system, component);
  }

  encode(message: MavLinkData): Buffer {
    this.#sequence = (this.#sequence + 1) % 256;
    return this.#second.serialize(message, this.#sequence);
  }

  /** The packets that `bytes` complete. Those with a bad checksum are dropped. */
  decode(bytes: Buffer): Packet[] {
    const packets: Packet[] = [];
    this.#splitter.write(bytes);
    for (let next = this.#splitter.read(); next; next = this.#splitter.read()) {
      const protocol = next.buffer[0] === MavLinkProtocolV2.START_BYTE ? this.#second : this.#first;
      const { sysid: system, compid: component, msgid } = protocol.header(next.buffer);
      const kind = knownMessages.get(msgid);
      if (kind) packets.push({ system, component, message: protocol.data(protocol.payload(next.buffer), kind) });
    }
    return packets;
  }
}

/** A message with `fields` set, and zero in the rest. */
export function build<Message extends MavLinkData>(kind: new () => Message, fields: Partial<Message>): Message {
  return Object.assign(new kind(), fields);
}
