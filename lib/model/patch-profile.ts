import type { DevicePatch, DeviceProfile } from './device';

const MOST_TAGS = 200;

type Properties = DeviceProfile['properties'];

/** New names are taken only while there are fewer than `most`. It makes no copy when nothing changes. */
function patchProperties(old: Properties, edit: DevicePatch['properties'], most: number): Properties {
  if (!edit) return old;
  const names = Object.keys(edit);
  let room = most - Object.keys(old).length;
  for (const name of names) if (edit[name] === null && Object.hasOwn(old, name)) room++;
  const changing = names.filter((name) =>
    Object.hasOwn(old, name) ? edit[name] !== old[name] : edit[name] !== null && room-- > 0,
  );
  if (changing.length === 0) return old;
  const patched = new Map(Object.entries(old));
  for (const name of changing) {
    const value = edit[name];
    if (value == null) patched.delete(name);
    else patched.set(name, value);
  }
  return Object.fromEntries(patched);
}

/** The profile after an edit, on the server and in the SDK alike. */
export function patchProfile(
  profile: DeviceProfile,
  edit: DevicePatch,
  mostProperties = Infinity,
): DeviceProfile {
  const { alias = profile.alias, kind = profile.kind, model = profile.model, tags = profile.tags } = edit;
  const { addTags = [], removeTags = [] } = edit;

  return {
    deviceId: profile.deviceId,
    alias,
    kind,
    model,
    language: edit.language === undefined ? profile.language : edit.language,
    permissions: { ...profile.permissions, ...edit.permissions },
    tags: [...new Set([...tags, ...addTags])].filter((tag) => !removeTags.includes(tag)).slice(0, MOST_TAGS),
    properties: patchProperties(profile.properties, edit.properties, mostProperties),
  };
}
