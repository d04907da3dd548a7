import { useEffect, useState } from 'react';
import { useApi } from '@/lib/client/queries';
import { ADDRESSES_PER_CALL, type AddressMatch } from '@/lib/model/address';
import { SECOND_MS } from '@/lib/model/time';

export interface LookUp {
  matches: AddressMatch[];
  /** While the geocoder has asked for a pause, its length. */
  pauseSeconds: number;
  error: unknown;
  retry: () => void;
}

/** Looks the addresses up for as long as it is mounted. The server keeps what was found, so stopping loses nothing. */
export function useLookUp(addresses: string[]): LookUp {
  const call = useApi();
  const [attempt, setAttempt] = useState(0);
  const [state, setState] = useState<Omit<LookUp, 'retry'>>({ matches: [], pauseSeconds: 0, error: null });
  useEffect(() => {
    let isStopped = false;
    async function run(): Promise<void> {
      for (let matches: AddressMatch[] = []; matches.length < addresses.length && !isStopped;) {
        const body = { addresses: addresses.slice(matches.length, matches.length + ADDRESSES_PER_CALL) };
        const { items, retryAfterSeconds } = await call('POST /addresses/look-up', { body });
        matches = [...matches, ...items];
        if (!isStopped) setState({ matches, pauseSeconds: retryAfterSeconds, error: null });
        await new Promise((resolve) => setTimeout(resolve, retryAfterSeconds * SECOND_MS));
      }
    }
    run().catch((error: unknown) => isStopped || setState((before) => ({ ...before, error })));
    return () => void (isStopped = true);
  }, [addresses, call, attempt]);
  function retry(): void {
    setState({ ...state, error: null });
    setAttempt(attempt + 1);
  }
  return { ...state, retry };
}
