import { useLocalStorage } from '@mantine/hooks';

/** Kept for each browser, as it is about the room that the browser is in. */
export function useSoundSetting(): [boolean, (isOn: boolean) => void] {
  const [isOn, setIsOn] = useLocalStorage({ key: 'hereabouts.alertSound', defaultValue: false });
  return [isOn, setIsOn];
}

let audio: AudioContext | undefined;

/** Two rising notes. A browser stays silent until someone has clicked or typed on the page. */
export function chime(): void {
  audio ??= new AudioContext();
  void audio.resume();
  for (const [index, frequency] of [660, 880].entries()) {
    const start = audio.currentTime + index * 0.16;
    const [tone, volume] = [new OscillatorNode(audio, { frequency }), new GainNode(audio)];
    volume.gain.setValueAtTime(0.25, start).exponentialRampToValueAtTime(0.001, start + 0.5);
    tone.connect(volume).connect(audio.destination);
    tone.start(start);
    tone.stop(start + 0.5);
  }
}
