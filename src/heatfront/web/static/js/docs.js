// The API's manual. Only the browser knows a proxy's prefix, so "Try it out" gets its address here.

const spec = await (await fetch("openapi.json")).json();
window.SwaggerUIBundle({
  dom_id: "#swagger-ui",
  spec: { ...spec, servers: [{ url: new URL(".", location).href.replace(/\/$/, "") }] },
  deepLinking: true,
  validatorUrl: null,
  defaultModelsExpandDepth: 0,
});
