// CommonJS, so that NODE_PATH finds the rules in build/web-tools.
const js = require("@eslint/js");

module.exports = [
  {
    files: ["**/*.js", "**/*.mjs"],
    rules: {
      ...js.configs.recommended.rules,
      "no-undef": "off", // tsc knows each thread's globals
      eqeqeq: "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-shadow": "error",
      "max-len": ["error", 100],
    },
  },
];
