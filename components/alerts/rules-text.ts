// The document as text. A change to one rule leaves every other character as it was typed.

import { type Node, findNodeAtLocation, parseTree } from 'jsonc-parser';
import type { AlertRule } from '@/lib/model/alert-rules';

const COMPARISON = /\{\n\s+"fact": .*\n\s+"operator": .*\n\s+"value": .*[^[{]\n\s+\}/g;

/** Indented, with each comparison on one line. */
function laidOut(value: unknown): string {
  return JSON.stringify(value, null, 2).replace(COMPARISON, (one) => one.replace(/\n\s+/g, ' '));
}

export const rulesText = (rules: unknown[]): string => `${laidOut({ rules })}\n`;

/** The text must be a document that can be saved. */
const listIn = (text: string): Node => findNodeAtLocation(parseTree(text) as Node, ['rules']) as Node;

const endOf = ({ offset, length }: Node): number => offset + length;

/** As it is written, with its keys in their order. */
export function ruleAt(text: string, index: number): AlertRule {
  return (JSON.parse(text) as { rules: AlertRule[] }).rules[index] as AlertRule;
}

/** With no index, it goes at the end. */
export function withRule(text: string, rule: AlertRule, index?: number): string {
  const list = listIn(text);
  const written = laidOut(rule).replaceAll('\n', '\n    ');
  const [old, last] = [index === undefined ? undefined : list.children?.[index], list.children?.at(-1)];
  if (old) return text.slice(0, old.offset) + written + text.slice(endOf(old));
  if (last) return `${text.slice(0, endOf(last))},\n    ${written}${text.slice(endOf(last))}`;
  return `${text.slice(0, list.offset)}[\n    ${written}\n  ]${text.slice(endOf(list))}`;
}

export function withoutRule(text: string, index: number): string {
  const list = listIn(text);
  const [before, old, after] = [-1, 0, 1].map((step) => list.children?.[index + step]);
  if (!old) return text;
  if (after) return text.slice(0, old.offset) + text.slice(after.offset);
  if (before) return text.slice(0, endOf(before)) + text.slice(endOf(old));
  return `${text.slice(0, list.offset)}[]${text.slice(endOf(list))}`;
}
