/* Gives the options that begin.h changed back to the host. */
#undef DEBURR_BEGUN

#if DEBURR_FLOAT_CONTROL
#pragma float_control(pop)
#elif defined(__clang__)
#pragma STDC FP_CONTRACT DEFAULT
#elif defined(__GNUC__)
#pragma GCC diagnostic pop
#pragma GCC pop_options
#endif
