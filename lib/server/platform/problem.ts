import { STATUS_CODES } from 'node:http';
import type * as z from 'zod';
import type { FieldError, ProblemBody } from '../../model/common';

/** A refusal. Thrown anywhere under a route, it becomes an RFC 9457 reply. */
export class Problem extends Error {
  constructor(
    readonly status: number,
    detail: string,
    readonly extra: { errors?: FieldError[]; retryAfterSeconds?: number; isPending?: true } = {},
  ) {
    super(detail);
  }

  toReply(): { status: number; headers: Record<string, string>; text: string } {
    const { status, message: detail, extra } = this;
    const body: ProblemBody = {
      type: 'about:blank',
      title: STATUS_CODES[status] ?? '',
      status,
      detail,
      errors: extra.errors,
    };
    const headers: Record<string, string> = { 'content-type': 'application/problem+json' };
    if (extra.retryAfterSeconds) headers['retry-after'] = String(extra.retryAfterSeconds);
    return { status, headers, text: JSON.stringify(body) };
  }

  toResponse(): Response {
    const { text, ...head } = this.toReply();
    return new Response(text, head);
  }
}

const MOST_ERRORS = 20;

function describe({ field, message }: FieldError): string {
  return field ? `${field}: ${message}` : message;
}

export function invalid(field: string, message: string, status = 400): Problem {
  return new Problem(status, describe({ field, message }), { errors: [{ field, message }] });
}

export function notFound(thing: string): Problem {
  return new Problem(404, `There is no such ${thing}. It may have been deleted.`);
}

export function unavailable(detail: string): Problem {
  return new Problem(503, detail, { retryAfterSeconds: 1 });
}

export function diskIsFull(): Problem {
  const detail =
    'The database’s disk is full. What was stored before is safe. Try again once an admin has freed space; the server then carries on by itself.';
  return new Problem(503, detail, { retryAfterSeconds: 5 });
}

/** Nothing is wrong, but the answer is not ready. */
export function pending(detail: string): Problem {
  return new Problem(503, detail, { retryAfterSeconds: 5, isPending: true });
}

function fieldErrors(error: z.ZodError): FieldError[] {
  return error.issues.slice(0, MOST_ERRORS).map((issue) => ({
    field: issue.path.join('.'),
    message: issue.message.replace(
      /^Invalid input: expected (.+), received undefined$/,
      'Required; expected $1',
    ),
  }));
}

export function describeIssues(error: z.ZodError): string {
  return fieldErrors(error).slice(0, 3).map(describe).join('; ');
}

export function parseOrRefuse<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  throw new Problem(400, describeIssues(result.error), { errors: fieldErrors(result.error) });
}
