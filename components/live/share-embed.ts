/** As `shared-list.tsx` lays its rows out, with room for its heading. */
const [ROW_PIXELS, AROUND_PIXELS] = [45, 60];
const MOST_ROWS = 8;

/** HTML that shows a share link's list in another site. */
export function embedCode(url: string, zoneCount = MOST_ROWS): string {
  const source = `${url}&view=list&theme=light`.replaceAll('&', '&amp;').replaceAll('"', '&quot;');
  const height = AROUND_PIXELS + ROW_PIXELS * Math.min(zoneCount, MOST_ROWS);
  return `<iframe src="${source}" title="How busy it is now" width="360" height="${height}" style="border:0;max-width:100%" loading="lazy"></iframe>`;
}
