export const when = (fact: string, operator: string, value: unknown) => ({ fact, operator, value });

/** A rule that shows a message when all the conditions hold. */
export function alertRule(all: object[], params = {}) {
  return { conditions: { all }, event: { type: 'message', params } };
}
