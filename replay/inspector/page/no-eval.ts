import { config } from "zod/v4/core";

// Before any schema is made: zod would else try `eval`, which the content security policy reports as a breach.
config({ jitless: true });
