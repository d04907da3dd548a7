import { html } from 'hono/html';
import { type CampaignComparison, RECEIPTS_NOTE, isWorthShowing } from '../../../model/comparison';
import type { Mail } from '../../outgoing/mail/mailer';

const MOST_CAMPAIGNS = 100;
const HEADINGS = ['Triggered', 'Fired', 'Delivered', 'Opened', 'Open rate'];

const numbers = new Intl.NumberFormat('en-GB', { maximumFractionDigits: 1 });
const dates = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeZone: 'UTC' });

function cellsOf({ triggered, sent, delivered, opened }: CampaignComparison['totals']): string[] {
  const rate = sent > 0 ? `${numbers.format((opened / sent) * 100)}%` : '–';
  return [...[triggered, sent, delivered, opened].map((count) => numbers.format(count)), rate];
}

interface Contents {
  appName: string;
  week: CampaignComparison;
  weekBefore: CampaignComparison;
  /** The same report in the dashboard, which also has the switch that stops this e-mail. */
  url: string;
}

export async function weeklyLetter({ appName, week, weekBefore, url }: Contents): Promise<Omit<Mail, 'to'>> {
  const { from, to, timeZone } = week.period;
  const days = `${dates.format(new Date(from))} – ${dates.format(new Date(to))}`;
  const when = `${days}, ${timeZone.replaceAll('_', ' ')} time`;
  const campaigns = week.items.filter(isWorthShowing);
  const rows = [
    ...campaigns.slice(0, MOST_CAMPAIGNS).map((item) => ({
      name: item.status === 'deleted' ? `${item.name} (deleted)` : item.name,
      cells: cellsOf(item),
      style: '',
    })),
    { name: 'All campaigns', cells: cellsOf(week.totals), style: 'font-weight:600' },
    { name: 'The week before', cells: cellsOf(weekBefore.totals), style: 'color:#666' },
  ];
  const cut = campaigns.length > MOST_CAMPAIGNS ? `The ${MOST_CAMPAIGNS} that fired most are listed. ` : '';
  const note = `${cut}${RECEIPTS_NOTE} Phones that report late can still raise these figures.`;
  const stop =
    'You asked for this every Monday. To stop it, open the report and turn off “E-mail me weekly”.';
  const cell = 'padding:8px 6px;border-bottom:1px solid #ddd';
  const page = await html`<div style="font:14px/1.5 system-ui,sans-serif;max-width:640px">
    <h1 style="font-size:20px;margin:0">${appName}: all campaigns</h1>
    <p style="color:#666;margin-top:0">${when}</p>
    <table style="border-collapse:collapse;width:100%;font-size:14px">
      <tr>
        <th align="left" style="${cell}">Campaign</th>
        ${HEADINGS.map((heading) => html`<th align="right" style="${cell}">${heading}</th>`)}
      </tr>
      ${rows.map(
        ({ name, cells, style }) =>
          html`<tr style="${style}">
            <td style="${cell}">${name}</td>
            ${cells.map((figure) => html`<td align="right" style="${cell}">${figure}</td>`)}
          </tr>`,
      )}
    </table>
    <p><a href="${url}">Open the report</a></p>
    <p style="color:#666;font-size:12px">${note}</p>
    <p style="color:#666;font-size:12px">${stop}</p>
  </div>`;
  const lines = rows.map(
    ({ name, cells }) => `${name}\n  ${cells.map((figure, at) => `${HEADINGS[at]} ${figure}`).join(', ')}`,
  );
  return {
    subject: `${appName}: campaigns, ${days}`,
    text: [`${appName}: all campaigns\n${when}`, ...lines, `Open the report: ${url}`, note, stop].join(
      '\n\n',
    ),
    html: String(page),
  };
}
