'use client';
import { Button, Combobox, Group, Text, TextInput, useCombobox } from '@mantine/core';
import { IconSearch, IconWalk } from '@tabler/icons-react';
import { type ReactNode, useMemo, useState } from 'react';
import { formatCount } from '@/lib/client/format';
import type { Zone } from '@/lib/model/zone';
import { hasWords, wordsOf } from '../zones/use-zone-filter';

const MOST_SHOWN = 30;

interface Props {
  zones: Zone[];
  /** The campaign's, which come first. Null when no campaign is being tried. */
  ownIds: string[] | null;
  onFind: (zone: Zone) => void;
  /** Starts a journey into the zone that was found. Null if there is none to walk into. */
  onWalkIn: (() => void) | null;
}

export function ZoneSearch({ zones, ownIds, onFind, onWalkIn }: Props): ReactNode {
  const combobox = useCombobox();
  const [text, setText] = useState('');
  const own = useMemo(() => new Set(ownIds), [ownIds]);
  const matches = useMemo(() => {
    const words = wordsOf(text);
    // "Store 29" comes before "Store 2910", and the campaign's own before others.
    const rank = ({ id, name, externalId }: Zone): number => {
      const whole = wordsOf(`${name} ${externalId ?? ''}`);
      return 2 * Number(words.every((word) => !word || whole.includes(word))) + Number(own.has(id));
    };
    return zones
      .filter((zone) => zone.fences.length > 0 && hasWords(zone, words))
      .map((zone) => ({ zone, rank: rank(zone) }))
      .sort((a, b) => b.rank - a.rank)
      .map(({ zone }) => zone);
  }, [zones, own, text]);

  function find(zone: Zone | undefined): void {
    if (!zone) return;
    setText(zone.name);
    combobox.closeDropdown();
    onFind(zone);
  }

  return (
    <Group gap={6} mb="sm" wrap="nowrap">
      <Combobox
        store={combobox}
        shadow="md"
        onOptionSubmit={(id) => find(matches.find((zone) => zone.id === id))}
      >
        <Combobox.Target withExpandedAttribute>
          <TextInput
            flex={1}
            aria-label="Find a zone"
            placeholder="Find a store or other zone"
            leftSection={<IconSearch size={15} />}
            value={text}
            onChange={(event) => {
              setText(event.currentTarget.value);
              combobox.openDropdown();
              combobox.resetSelectedOption();
            }}
            onFocus={(event) => event.currentTarget.select()}
            onClick={() => combobox.openDropdown()}
            onBlur={() => combobox.closeDropdown()}
            onKeyDown={({ key }) =>
              key === 'Enter' && combobox.getSelectedOptionIndex() < 0 && find(matches[0])
            }
          />
        </Combobox.Target>
        <Combobox.Dropdown>
          <Combobox.Options aria-label="Zones" mah={300} style={{ overflowY: 'auto' }}>
            {matches.slice(0, MOST_SHOWN).map(({ id, name, externalId, enabled }) => (
              <Combobox.Option key={id} value={id}>
                {name}
                <Text size="xs" opacity={0.75} truncate>
                  {[externalId, ownIds && !own.has(id) && 'Not in this campaign', !enabled && 'Disabled']
                    .filter(Boolean)
                    .join(' · ')}
                </Text>
              </Combobox.Option>
            ))}
          </Combobox.Options>
          {matches.length === 0 && <Combobox.Empty>No zone on the map matches</Combobox.Empty>}
          {matches.length > MOST_SHOWN && (
            <Combobox.Footer fz="xs" c="dimmed">
              And {formatCount(matches.length - MOST_SHOWN)} more. Keep typing.
            </Combobox.Footer>
          )}
        </Combobox.Dropdown>
      </Combobox>
      {onWalkIn && (
        <Button variant="default" leftSection={<IconWalk size={15} />} onClick={onWalkIn}>
          Walk in
        </Button>
      )}
    </Group>
  );
}
