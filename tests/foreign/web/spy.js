// Runs before the page, and notes what it gives to Web Audio.
{
  const spy = (window.spy = { contexts: 0, curve: null });
  let tap;

  spy.output = () => {
    const samples = new Float32Array(2048);
    tap?.getFloatTimeDomainData(samples);
    return [...samples];
  };

  window.AudioContext = class extends AudioContext {
    constructor(options) {
      super(options);
      spy.contexts++;
      tap = new AnalyserNode(this);
    }
  };

  window.WaveShaperNode = class extends WaveShaperNode {
    constructor(context, options) {
      super(context, options);
      spy.curve = options.curve;
    }
  };

  const { connect } = AudioNode.prototype;
  AudioNode.prototype.connect = function (to, ...ports) {
    if (to === tap?.context.destination) connect.call(this, tap);
    return connect.call(this, to, ...ports);
  };
}
