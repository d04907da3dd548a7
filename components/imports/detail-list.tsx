'use client';
import { Box, Text } from '@mantine/core';
import { type ReactNode, useDeferredValue, useMemo, useState } from 'react';
import { NoMatches } from '../ui/list-states';
import { RowList } from '../ui/row-list';
import { SearchInput } from '../ui/search-input';

const FEWEST_TO_SEARCH = 7;

/** Names, each with a line about it. It fills a column of fixed height, however many there are. */
export function DetailList({
  label,
  items,
}: {
  label: string;
  items: { title: string; detail: string }[];
}): ReactNode {
  const [search, setSearch] = useState('');
  const wanted = useDeferredValue(search.toLowerCase());
  const matches = useMemo(() => {
    const words = wanted.split(/\s+/);
    return items.flatMap((item, index) => {
      const text = `${item.title} ${item.detail}`.toLowerCase();
      return words.every((word) => text.includes(word)) ? { ...item, id: `${index}` } : [];
    });
  }, [items, wanted]);
  return (
    <>
      {(items.length >= FEWEST_TO_SEARCH || search) && (
        <SearchInput size="xs" m="xs" label="Search this list" value={search} onChange={setSearch} />
      )}
      {matches.length === 0 ? (
        <NoMatches onClear={() => setSearch('')} />
      ) : (
        <RowList label={label} items={matches} isReadOnly>
          {({ title, detail }) => (
            <Box miw={0} pr="md">
              <Text size="sm" fw={500} truncate>
                {title}
              </Text>
              <Text size="xs" c="dimmed" truncate title={detail}>
                {detail}
              </Text>
            </Box>
          )}
        </RowList>
      )}
    </>
  );
}
