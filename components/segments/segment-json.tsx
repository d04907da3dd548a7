'use client';
import { Input, Stack, Text, Textarea } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useFormContext } from 'react-hook-form';
import * as z from 'zod';
import { useCan } from '@/lib/client/app-context';
import { errorMessage } from '@/lib/client/errors';
import { segmentTreeSchema } from '@/lib/model/segment';
import { type SegmentValues, toBody, toValues } from './segment-values';

/** The name is asked for above the editor, so the JSON may do without. */
const schema = segmentTreeSchema.extend({ name: z.string().optional() });

interface Props {
  problem: string | null;
  onProblem: (problem: string | null) => void;
}

/** The form's segment as JSON. Valid edits go straight into the form. */
export function SegmentJson({ problem, onProblem }: Props): ReactNode {
  const { getValues, reset } = useFormContext<SegmentValues>();
  const canEdit = useCan('campaigns:write');
  const [text, setText] = useState(() => JSON.stringify(toBody(getValues()), null, 2));

  function take(typed: string): string | null {
    const parsed = schema.safeParse(JSON.parse(typed));
    if (!parsed.success) {
      const issues = parsed.error.issues.slice(0, 3);
      return issues
        .map(({ path, message }) => [path.join('.'), message].filter(Boolean).join(': '))
        .join('; ');
    }
    reset(toValues({ ...parsed.data, name: parsed.data.name ?? getValues('name') }), {
      keepDefaultValues: true,
    });
    return null;
  }

  function change(typed: string): void {
    setText(typed);
    try {
      onProblem(take(typed));
    } catch (error) {
      onProblem(`This is not valid JSON. ${errorMessage(error)}`);
    }
  }

  return (
    <Stack gap="xs">
      <Textarea
        aria-label="Segment as JSON"
        rows={20}
        readOnly={!canEdit}
        value={text}
        onChange={(event) => change(event.currentTarget.value)}
      />
      {problem && <Input.Error role="alert">{problem}</Input.Error>}
      <Text size="xs" c="dimmed">
        Colocator definitions paste in as they are, once each regionId is the id of a zone here.
      </Text>
    </Stack>
  );
}
