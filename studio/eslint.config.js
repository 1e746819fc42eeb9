// Run from the top of the source tree, so that it covers bindings/js, bench and tests too.
import js from "@eslint/js";
import typescript from "typescript-eslint";

export default typescript.config(
  { ignores: ["**/dist/", "**/*.generated.ts"] },
  { files: ["**/*.{js,mjs}"], extends: [js.configs.recommended], rules: { "no-undef": "off" } },
  {
    files: ["**/*.ts"],
    extends: [js.configs.recommended, typescript.configs.recommendedTypeChecked],
    languageOptions: {
      parserOptions: {
        project: ["studio/tsconfig.json", "bindings/js/tsconfig.json"],
        tsconfigRootDir: process.cwd(),
      },
    },
    rules: {
      eqeqeq: "error",
      "max-lines": ["error", 400],
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "no-restricted-properties": [
        "error",
        { property: "innerHTML", message: "Users' text must stay text: build nodes with h()." },
      ],
    },
  },
);
