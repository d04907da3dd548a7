'use client';
import { Checkbox, Flex, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatProperty } from '@/lib/client/zone-properties';
import { DEVICE_COLUMNS, type DeviceImportResult } from '@/lib/model/device-import';
import { DetailList } from '../imports/detail-list';
import { ImportDialog, type ImportProps } from '../imports/import-dialog';
import { PreviewTabs } from '../imports/preview-tabs';
import { PropertyColumns } from '../imports/property-columns';
import { Empty } from '../ui/list-states';

const TYPE_NAMES = { text: 'text', number: 'number', boolean: 'yes/no', date: 'date' };

function Preview({ result: { preview = [] } }: { result: DeviceImportResult }): ReactNode {
  if (preview.length === 0)
    return (
      <Empty
        title="No device to import"
        description="Choose the column that holds the device id, or the alias that your app gives each person."
      />
    );
  const items = preview.map(({ action, name, tags, properties }) => ({
    title: action === 'create' ? `${name} (new)` : name,
    detail: [
      tags.join(', '),
      ...Object.entries(properties).map(([key, value]) => `${key}: ${formatProperty(value)}`),
    ]
      .filter(Boolean)
      .join(' · '),
  }));
  return (
    <Flex direction="column" h="100%">
      <DetailList label="First devices" items={items} />
    </Flex>
  );
}

export function DeviceImport(props: ImportProps): ReactNode {
  return (
    <ImportDialog<DeviceImportResult>
      {...props}
      kind="device"
      formats="CSV or Excel, with a row for each customer: a device id or an alias, and any tags and other columns."
      columns={DEVICE_COLUMNS}
      mainColumns={() => Object.keys(DEVICE_COLUMNS)}
      preview={(result) => (
        <PreviewTabs result={result} label="First devices">
          <Preview result={result} />
        </PreviewTabs>
      )}
      moreColumns={(result, options, change) => (
        <PropertyColumns
          result={result}
          options={options}
          change={change}
          purpose="For audiences and messages. The app on a phone can read its own, so leave out what is private."
          noteOn={(name) => result.propertyTypes[name] && TYPE_NAMES[result.propertyTypes[name]]}
        />
      )}
      moreOptions={({ tag = '', replaceTags = false }, change) => (
        <>
          <TextInput
            size="xs"
            label="Tag them all"
            placeholder="member"
            description="One tag lets a campaign or a segment reach the whole list."
            maxLength={100}
            value={tag}
            onChange={(event) => change({ tag: event.currentTarget.value })}
          />
          <Checkbox
            size="xs"
            label="The file’s tags replace those that a device has"
            checked={replaceTags}
            onChange={(event) => change({ replaceTags: event.currentTarget.checked })}
          />
        </>
      )}
    />
  );
}
