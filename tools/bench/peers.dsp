// The Faust peers. The build picks one of these as the process.
import("stdfaust.lib");

drive = *(nentry("drive", 1, 0, 100000, 0.001));

clip = drive : max(-1) : min(1);
hardclip = drive : aa.hardclip;
hardclip2 = drive : aa.hardclip2;
sinarctan = drive : aa.sinarctan;
tanh1 = drive : aa.tanh1;
arctan2 = drive : aa.arctan2;
