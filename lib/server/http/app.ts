import type { HttpBindings } from '@hono/node-server';
import { Hono } from 'hono';
import type { Services } from '../services';
import { allowAnyOrigin, answerPreflight } from './cors';
import { serveDashboard } from './dashboard';
import { Problem } from './problem';
import { observerOf } from './request-log';
import { type Access, type HttpContext, type Route, addressOf } from './route';
import { serveRoute } from './serve-route';
import { toProblem } from './to-problem';

export type HttpApp = Hono<{ Bindings: HttpBindings }>;

type Handler = (http: HttpContext) => Promise<Response>;

/** Turns what a handler throws into a problem, and counts and logs the outcome. */
function observed(services: Services, route: string, access: Access, handle: Handler): Handler {
  const observe = observerOf(services, route, access);
  return async (http) => {
    const startedAt = performance.now();
    let response: Response;
    try {
      response = await handle(http);
    } catch (error) {
      response = toProblem(services, error, route).toResponse();
    }
    observe(http.env.incoming, response.status, startedAt);
    return response;
  };
}

export function createHttpApp(services: Services): HttpApp {
  const app: HttpApp = new Hono();
  const routes: Route[] = services.features.flatMap((feature) => feature.routes);
  // Routes without a parameter go first, so that `/zones/export` is not taken for `/zones/{id}`.
  const parameters = (route: Route): number => route.key.split('{').length;
  for (const route of routes.sort((a, b) => parameters(a) - parameters(b))) {
    const { method, path } = addressOf(route);
    const pattern = path.replace(/\{(\w+)\}/g, ':$1');
    const serve = (http: HttpContext): Promise<Response> => {
      if (route.cors) allowAnyOrigin(http);
      return serveRoute(services, route, http);
    };
    app.on(method, pattern, observed(services, route.key, route.permission, serve));
    if (route.cors) app.options(pattern, answerPreflight);
  }
  app.post('/api/auth/*', observed(services, 'POST /api/auth/*', 'signed_in', services.auth.handle));
  app.notFound((http) => {
    const isPage = ['GET', 'HEAD'].includes(http.req.method) && !http.req.path.startsWith('/api/');
    return isPage
      ? serveDashboard(http, services.settings)
      : new Problem(404, 'There is no such route.').toResponse();
  });
  app.onError((error) => toProblem(services, error, 'dashboard').toResponse());
  return app;
}
