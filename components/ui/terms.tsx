'use client';
import { Tooltip } from '@mantine/core';
import type { ReactNode } from 'react';
import { GLOSSARY } from './glossary';

const TERMS = Object.entries(GLOSSARY).map(([term, meaning]) => ({
  pattern: new RegExp(`^${term}$`, 'i'),
  meaning,
}));

/** Text in quotes is someone's own, such as a zone's name, and is passed over whole. */
const PARTS = new RegExp(`(“[^”]*”|\\b(?:${Object.keys(GLOSSARY).join('|')})\\b)`, 'i');

const UNDERLINE = { textDecoration: 'underline dotted', textUnderlineOffset: 3, cursor: 'help' };

/** Our own words, in which each term of the glossary explains itself on hover, focus or touch. */
export function Terms({ children }: { children: string }): ReactNode {
  return children.split(PARTS).map((part, index) => {
    const meaning = TERMS.find(({ pattern }) => pattern.test(part))?.meaning;
    return meaning ? (
      <Tooltip
        key={index}
        multiline
        maw={280}
        fw={400}
        label={meaning}
        openDelay={150}
        events={{ hover: true, focus: true, touch: true }}
      >
        <span tabIndex={0} style={UNDERLINE}>
          {part}
        </span>
      </Tooltip>
    ) : (
      part
    );
  });
}
