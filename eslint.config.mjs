import js from "@eslint/js";

export default [
  { ignores: ["build*/", "runs/"] },
  js.configs.recommended,
  {
    // A page's scripts share one scope. The type checker sees them together and finds unknown names.
    files: ["framework/**/*.js"],
    languageOptions: { sourceType: "script" },
    rules: { "no-undef": "off", "no-unused-vars": ["error", { vars: "local" }] },
  },
];
