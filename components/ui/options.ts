interface Option {
  value: string;
  label: string;
}

/** For a select, from labels by value. */
export function optionsOf(labels: Record<string, string>): Option[] {
  return Object.entries(labels).map(([value, label]) => ({ value, label }));
}

export function namedOptions(items: { id: string; name: string }[] = []): Option[] {
  return items.map(({ id, name }) => ({ value: id, label: name }));
}
