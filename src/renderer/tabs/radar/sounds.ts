/** Pitches in hertz. Laptop speakers carry farthest from one to two kilohertz. */
const TUNES = {
  ready: [1320],
  added: [1050, 1570],
  rejected: [520, 390],
  enough: [1050, 1320, 1570, 2090, 2090],
};
export type Tune = keyof typeof TUNES;

const NOTE_S = 0.2;
let audio: AudioContext | undefined;

export function play(tune: Tune): void {
  const context = (audio ??= new AudioContext());
  TUNES[tune].forEach((frequency, index) => {
    const startS = context.currentTime + index * NOTE_S;
    const [tone, volume] = [new OscillatorNode(context, { type: 'square', frequency }), new GainNode(context)];
    volume.gain.setValueAtTime(0.5, startS).linearRampToValueAtTime(0, startS + NOTE_S);
    tone.connect(volume).connect(context.destination);
    tone.start(startS);
    tone.stop(startS + NOTE_S);
  });
}
