import { useMemo, useRef } from 'react';
import { type Control, useWatch } from 'react-hook-form';
import { type CampaignFields, campaignInputSchema } from '@/lib/model/campaign';
import { type CampaignValues, toBody } from './campaign-values';

/** The campaign as it is being typed. A part that is not valid at the moment keeps its last valid value. */
export function useTypedCampaign(
  control: Control<CampaignValues, unknown, CampaignFields>,
  start: CampaignFields,
): CampaignFields {
  const values = useWatch({ control }) as CampaignValues;
  const last = useRef(start);
  return useMemo(() => {
    const body = toBody(values);
    const valid = Object.entries(campaignInputSchema.shape).flatMap(([name, schema]) => {
      const parsed = schema.safeParse(body[name]);
      return parsed.success ? [[name, parsed.data]] : [];
    });
    return (last.current = { ...last.current, ...Object.fromEntries(valid) });
  }, [values]);
}
