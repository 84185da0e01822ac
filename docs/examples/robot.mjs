// A quadcopter for a Covey mission, with no library at all: NATS is a text protocol over TCP.
// Usage: node robot.mjs HOST:PORT MISSION ID MAP X Y
// MAP is a Moving AI .map that stands in for sensors. docs/protocol.md explains each rule.
import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { createConnection } from "node:net";

const [address, mission, id, mapFile, x, y] = process.argv.slice(2);
const robot = Number(id);
const session = randomUUID();
const rows = readFileSync(mapFile, "utf8").trim().split(/\r?\n/).slice(4);
const steps = { E: [1, 0], N: [0, -1], W: [-1, 0], S: [0, 1] };

// The body. A real robot replaces these two functions and the pose.

let pose = { x: Number(x), y: Number(y), heading: "E" };

function isFree([column, row]) {
  return rows[row][column] === ".";
}

async function moveTo([column, row]) {
  await new Promise((resolve) => setTimeout(resolve, 5));
  pose = { ...pose, x: column, y: row };
}

// The mission.

let size;
let task = newTask(0);
let isMoving = false;
let heardAtMs = 0;

function newTask(horizon, fields = {}) {
  const seen = { covered: [], free: [], obstacles: [] };
  return { horizon, moves: "", cleared: 0, done: 0, stopped: false, seen, ...fields };
}

/** Adds the cell that the robot is on, and its neighbours inside the grid, to this horizon's view. */
function sense() {
  task.seen.covered.push([pose.x, pose.y]);
  for (const [east, south] of Object.values(steps)) {
    const cell = [pose.x + east, pose.y + south];
    if (cell[0] < 0 || cell[1] < 0 || cell[0] >= size.width || cell[1] >= size.height) continue;
    task.seen[isFree(cell) ? "free" : "obstacles"].push(cell);
  }
}

function hello() {
  report({ type: "hello", model: "quadcopter" });
}

/** Says how far the robot is; once it will move no more in this horizon, with its view. */
function answer() {
  const { done, moves, stopped, seen, fault, isLook } = task;
  if (isLook) return;
  const isFinal = !isMoving && (stopped || done === moves.length);
  report(isFinal ? { type: "view", done, pose, ...seen, fault } : { type: "progress", done });
}

async function follow() {
  isMoving = true;
  while (!task.stopped && task.done < task.cleared && Date.now() - heardAtMs < 5000) {
    const step = steps[task.moves[task.done]];
    if (step) {
      const target = [pose.x + step[0], pose.y + step[1]];
      if (!isFree(target)) {
        Object.assign(task, { stopped: true, fault: { kind: "blocked", message: "the next cell is not free" } });
        break;
      }
      await moveTo(target);
      sense();
    }
    task.done++;
    if (task.watched) answer();
  }
  isMoving = false;
  answer();
}

function obey(order) {
  if (order.type === "end") return leave(order.status === "complete" ? 0 : 1);
  if (order.session !== session) return;
  heardAtMs = Date.now();
  if (order.type === "ping") return hello();
  if (order.type === "refused") {
    console.error(`refused: ${order.reason}`);
    return order.final && leave(2);
  }
  if (order.horizon < task.horizon) return;
  if (isMoving && (order.type === "look" || order.horizon > task.horizon)) {
    task.stopped = true;
    return;
  }
  if (order.type === "look") {
    size = order;
    task = newTask(order.horizon, { stopped: true, isLook: true });
    sense();
    return report({ type: "join", pose, ...task.seen });
  }
  if (order.horizon > task.horizon) {
    task = newTask(order.horizon, { moves: order.moves ?? "", watched: order.watched });
    if (order.from && (order.from.x !== pose.x || order.from.y !== pose.y)) {
      Object.assign(task, { stopped: true, fault: { kind: "off-path", message: "its path starts elsewhere" } });
    }
  }
  if (order.type === "stop") task.stopped = true;
  else task.cleared = Math.max(task.cleared, order.cleared);
  return isMoving ? answer() : follow();
}

// The wire. A NATS client library replaces this, and adds logins, TLS and reconnection.

const [host, port] = address.split(":");
const socket = createConnection({ host, port: Number(port), noDelay: true }).setEncoding("utf8");
const heartbeat = setInterval(() => Date.now() - heardAtMs > 1000 && hello(), 1000);
let unread = "";

function report(body) {
  const text = JSON.stringify({ ...body, mission, robot, session, horizon: task.horizon });
  const subject = `covey.${mission}.robot.${robot}.report`;
  if (socket.writable) socket.write(`PUB ${subject} ${Buffer.byteLength(text)}\r\n${text}\r\n`);
}

function leave(status) {
  task.stopped = true;
  report({ type: "bye" });
  process.exitCode = status;
  socket.end();
}

socket.on("close", () => clearInterval(heartbeat));
socket.on("data", (text) => {
  const lines = (unread + text).split("\r\n");
  unread = lines.pop();
  for (const line of lines) {
    if (line === "PING" && socket.writable) socket.write("PONG\r\n");
    // An order is one line of JSON, after its MSG line.
    if (line.startsWith("{")) obey(JSON.parse(line));
  }
});
socket.write(`CONNECT {"verbose":false}\r\nSUB covey.${mission}.robot.${robot}.order 1\r\n`);
hello();
