// Usage: npx tsx scripts/generate-schemas.ts
// Writes the JSON Schemas in schemas/ from the definitions that check each message and event on arrival.

import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { z } from "zod";
import { plannerSchemas } from "../files/planners/program/messages.ts";
import { controlSchema, orderSchema, reportSchema } from "../machines/protocol.ts";
import { eventSchema } from "../src/log/event-schema.ts";
import { cell, fault, frame, measurement, pose } from "../src/log/fields.ts";

const documents = [
  ["order", orderSchema, "From the coordinator to a robot, on covey.<mission>.robot.<id>.order"],
  ["report", reportSchema, "From a robot to the coordinator, on covey.<mission>.robot.<id>.report"],
  ["control", controlSchema, "From an operator to the coordinator, as a request on covey.<mission>.control"],
  ["event", eventSchema, "One line of a mission's log"],
  ...plannerSchemas,
] as const;

/** The text of each schema, by file name. */
export function schemaFiles(): Map<string, string> {
  // Named parts are defined once, and become named types in generated code.
  const metadata = z.registry<{ id: string }>();
  for (const [id, part] of Object.entries({ cell, pose, frame, fault, measurement })) metadata.add(part, { id });
  return new Map(
    documents.map(([name, definition, description]) => {
      // As input, a schema allows the unknown keys that Covey ignores.
      const { $schema, ...body } = z.toJSONSchema(definition, { io: "input", metadata });
      const schema = { $schema, title: `Covey ${name}`, description, ...body };
      return [`${name}.schema.json`, `${JSON.stringify(schema, undefined, 2)}\n`];
    }),
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [file, text] of schemaFiles()) writeFileSync(new URL(`../schemas/${file}`, import.meta.url), text);
}
