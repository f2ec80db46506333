import { existsSync, readFileSync, readdirSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import type { FastifyInstance } from "fastify";
import { GantryError } from "../../errors.js";

const TYPES: Record<string, string> = { ".js": "text/javascript; charset=utf-8", ".css": "text/css; charset=utf-8" };
const PAGE_HEADERS = {
  "content-type": "text/html; charset=utf-8",
  "cache-control": "no-store",
  "referrer-policy": "no-referrer",
  "content-security-policy":
    "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
};

/** The built page of `web/`. It holds no data, so it needs no sign-in. */
export function serveDashboard(app: FastifyInstance, isDemo: boolean): void {
  const folder = join(dirname(require.resolve("gantry-launchpad/package.json")), "dist", "web");
  if (!existsSync(join(folder, "index.html")))
    throw new GantryError("NotBuilt", 'The dashboard is not built. Run "npm run build".');
  const page = readFileSync(join(folder, "index.html"), "utf8").replace(
    "<body>",
    isDemo ? "<body data-demo>" : "<body>",
  );
  app.get("/", (_, reply) => reply.headers(PAGE_HEADERS).send(page));
  for (const name of readdirSync(join(folder, "assets"))) {
    const bytes = readFileSync(join(folder, "assets", name));
    const headers = { "content-type": TYPES[extname(name)], "cache-control": "public, max-age=31536000, immutable" };
    app.get(`/assets/${name}`, (_, reply) => reply.headers(headers).send(bytes));
  }
}
