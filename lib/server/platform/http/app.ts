import type { HttpBindings } from '@hono/node-server';
import { Hono } from 'hono';
import type { Logger } from 'pino';
import { Problem } from '../problem';
import type { Settings } from '../settings';
import { allowAnyOrigin, answerPreflight } from './cors';
import { type RewriteOf, serveDashboard } from './dashboard';
import type { RequestLog } from './request-log';
import { type Access, type Authorise, type HttpContext, type Supplied, addressOf } from './route';
import { serveRoute } from './serve-route';
import { toProblem } from './to-problem';

export type HttpApp = Hono<{ Bindings: HttpBindings }>;

type Handler = (http: HttpContext) => Promise<Response>;

interface Needs {
  settings: Settings;
  log: Logger;
  requestLog: RequestLog;
  admit: Authorise;
  /** Serve `POST` and `GET /api/auth/*`. */
  signIn: Handler;
  singleSignOn: Handler;
  rewriteOf: RewriteOf;
}

/** A browser logs every 503 as an error, so a caller can ask for 202 when it need only wait (RFC 7240). */
function asPreferred(problem: Problem, { req }: HttpContext): Problem {
  const isAccepted = problem.extra.isPending && req.header('prefer')?.includes('respond-async');
  return isAccepted ? new Problem(202, problem.message, problem.extra) : problem;
}

/** Turns what a handler throws into a problem, and counts and logs the outcome. */
function observed({ log, requestLog }: Needs, route: string, access: Access, handle: Handler): Handler {
  const observe = requestLog.observerOf(route, access);
  return async (http) => {
    const startedAt = performance.now();
    let response: Response;
    try {
      response = await handle(http);
    } catch (error) {
      response = asPreferred(toProblem(log, error, route), http).toResponse();
    }
    observe(http.env.incoming, response.status, startedAt);
    return response;
  };
}

export function createHttpApp(routes: readonly Supplied[], needs: Needs): HttpApp {
  const app: HttpApp = new Hono();

  // Routes without a parameter go first, so that `/zones/export` is not taken for `/zones/{id}`.
  const parameters = ({ route }: Supplied): number => route.key.split('{').length;
  for (const supplied of routes.toSorted((a, b) => parameters(a) - parameters(b))) {
    const { route } = supplied;
    const { method, path } = addressOf(route);
    const pattern = path.replace(/\{(\w+)\}/g, ':$1');
    const serve = (http: HttpContext): Promise<Response> => {
      if (route.cors) allowAnyOrigin(http);
      return serveRoute(needs.admit, supplied, http);
    };
    app.on(method, pattern, observed(needs, route.key, route.permission, serve));
    if (route.cors) app.options(pattern, answerPreflight);
  }
  app.post('/api/auth/*', observed(needs, 'POST /api/auth/*', 'signed_in', needs.signIn));
  app.get('/api/auth/*', observed(needs, 'GET /api/auth/*', 'signed_in', needs.singleSignOn));
  app.notFound((http) => {
    const isPage = ['GET', 'HEAD'].includes(http.req.method) && !http.req.path.startsWith('/api/');
    return isPage
      ? serveDashboard(http, needs.settings, needs.rewriteOf)
      : new Problem(404, 'There is no such route.').toResponse();
  });
  app.onError((error) => toProblem(needs.log, error, 'dashboard').toResponse());
  return app;
}
