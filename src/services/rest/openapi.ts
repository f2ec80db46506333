import swagger from "@fastify/swagger";
import swaggerUi from "@fastify/swagger-ui";
import type { FastifyInstance } from "fastify";
import { z } from "zod";
import type { Route } from "./route.js";

const details = z
  .looseObject({ problems: z.array(z.object({ field: z.string(), message: z.string() })).optional() })
  .optional();
const ERRORS = {
  Error: z.object({ error: z.object({ code: z.string(), message: z.string(), details }) }),
  FlatError: z.object({ error: z.string(), code: z.string(), details }),
};

/** Serves the document at `/openapi.json`, and Swagger UI's page of it, from this package's own files, at `/docs`. */
export async function serveOpenApi(app: FastifyInstance, title: string, routes: Route[]): Promise<void> {
  const document = openApiOf(title, routes);
  app.get("/openapi.json", async () => document);
  await app.register(swagger, { mode: "static", specification: { document: document as never } });
  await app.register(swaggerUi, {
    routePrefix: "/docs",
    theme: { title },
    uiConfig: { validatorUrl: null, layout: "BaseLayout" },
  });
}

export function openApiOf(title: string, routes: Route[]): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const route of routes)
    (paths[route.path.replace(/:(\w+)/g, "{$1}")] ??= {})[route.method.toLowerCase()] = operationOf(route);
  return {
    openapi: "3.1.0",
    info: { title, version: require("gantry-launchpad/package.json").version },
    paths,
    components: {
      schemas: Object.fromEntries(Object.entries(ERRORS).map(([name, schema]) => [name, schemaOf(schema)])),
      securitySchemes: Object.fromEntries(routes.flatMap(({ auth }) => (auth ? [[auth.name, auth.scheme]] : []))),
    },
  };
}

function operationOf(route: Route): object {
  const { tag, summary, auth, params, query, headers = {}, example, result, statuses = [200] } = route;
  const body = route.documentedBody ?? route.body;
  const json = (schema: object, more = {}): object => ({ "application/json": { schema, ...more } });
  const errors = {
    400: "The request is malformed.",
    ...(auth && { 401: "The caller is not signed in." }),
    ...(params && { 404: "There is no such thing." }),
    ...(route.method !== "GET" && { 413: "The body is too large." }),
    429: "The rate limit is used up.",
    500: "The log has the cause, under the answer's x-request-id.",
    ...route.errors,
  };
  const failure = json({ $ref: `#/components/schemas/${route.flatErrors ? "FlatError" : "Error"}` });
  return {
    tags: [tag],
    summary,
    security: auth ? [{ [auth.name]: [] }] : [],
    parameters: [
      ...parametersOf(params, "path"),
      ...parametersOf(query, "query"),
      ...Object.entries(headers).map(([name, description]) => ({
        name,
        in: "header",
        description,
        schema: { type: "string" },
      })),
    ],
    requestBody: body && { required: !body.safeParse(undefined).success, content: json(schemaOf(body), { example }) },
    responses: Object.fromEntries([
      ...Object.entries(errors).map(([status, description]) => [status, { description, content: failure }]),
      ...statuses.map((status) => [status, { description: summary, content: json(schemaOf(result)) }]),
    ]),
  };
}

function parametersOf(schema: z.ZodType | undefined, place: string): object[] {
  const { properties = {}, required = [] } = schema ? schemaOf(schema) : {};
  return Object.entries(properties).map(([name, own]) => ({
    name,
    in: place,
    required: required.includes(name),
    schema: own,
  }));
}

function schemaOf(schema: z.ZodType): z.core.JSONSchema.BaseSchema {
  const { $schema: _, ...rest } = z.toJSONSchema(schema, { io: "input" });
  return rest;
}
