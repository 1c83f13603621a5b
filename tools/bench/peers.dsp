// The Faust peers. The build picks one of these as the process.
import("stdfaust.lib");

clip = max(-1) : min(1);
hardclip = aa.hardclip;
hardclip2 = aa.hardclip2;
sinarctan = aa.sinarctan;
tanh1 = aa.tanh1;
arctan2 = aa.arctan2;
saw2 = os.saw2(nentry("frequency", 440, 20, 20000, 1));
osci = os.osci(nentry("frequency", 440, 20, 20000, 1));
