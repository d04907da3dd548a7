// The package ships no types. This is the part of it that xml.ts uses.
declare module 'saxen' {
  export class Parser {
    on(event: 'openTag', hook: (name: string, attributes: () => Record<string, string>) => void): void;
    on(event: 'closeTag', hook: () => void): void;
    on(event: 'text' | 'cdata', hook: (text: string) => void): void;
    on(event: 'error', hook: (error: Error, context: () => { line: number }) => void): void;
    parse(xml: string): void;
  }
}
