// The rules for the scripts of pipeline/page and cmd/playground. tsc checks their names and types.
const rules = [
  "eqeqeq", "no-dupe-else-if", "no-dupe-keys", "no-empty", "no-eval", "no-fallthrough", "no-implied-eval", "no-new-func",
  "no-redeclare", "no-self-assign", "no-shadow", "no-unreachable", "no-unused-vars", "no-useless-escape", "no-var", "prefer-const",
  "use-isnan", "valid-typeof",
];

export default [{
  languageOptions: { ecmaVersion: 2022, sourceType: "script" },
  rules: {
    ...Object.fromEntries(rules.map((rule) => [rule, "error"])),
    "one-var": ["error", "never"],
    "no-restricted-properties": ["error", ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property }))],
  },
}, {
  files: ["cmd/playground/assets/*.js"],
  ignores: ["cmd/playground/assets/worker.js"],
  languageOptions: { sourceType: "module" },
}];
