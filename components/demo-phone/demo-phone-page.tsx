'use client';
import { useHash, useLocalStorage, useMounted } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { Splash } from '../shell/splash';
import { PairForm } from './pair-form';
import { PairedPhone } from './paired-phone';
import type { Pairing } from './use-sdk';

function DemoPhone(): ReactNode {
  const [pairing, setPairing, unpair] = useLocalStorage<Pairing | null>({
    key: 'hereabouts:demo-phone',
    defaultValue: null,
    getInitialValueInEffect: false,
  });
  // A link's ticket is in the fragment, which reaches no server's log.
  const [hash, setHash] = useHash({ getInitialValueInEffect: false });
  const ticket = hash.slice(1);
  if (pairing && !ticket) return <PairedPhone key={pairing.deviceId} pairing={pairing} onUnpair={unpair} />;
  function finish(paired: Pairing | null): void {
    if (paired) setPairing(paired);
    // Replaced first, so that Back does not return to a used ticket.
    history.replaceState(null, '', '#');
    setHash('');
  }
  return <PairForm key={ticket} ticket={ticket} earlier={pairing} onDone={finish} />;
}

export function DemoPhonePage(): ReactNode {
  return useMounted() ? <DemoPhone /> : <Splash />;
}
