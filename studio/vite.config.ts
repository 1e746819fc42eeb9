import { readFileSync } from "node:fs";
import { type Plugin, defineConfig } from "vite";

/** Writes licences.txt, with the licence of every package that ends up in the page. */
function licences(): Plugin {
  const packageFolder = /^.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/;
  return {
    name: "licences",
    generateBundle() {
      const texts = new Map([["tilewright", readFileSync("../LICENSE", "utf8")]]);
      for (const id of this.getModuleIds()) {
        const [folder, name] = packageFolder.exec(id) ?? [];
        if (folder && !id.startsWith("\0"))
          texts.set(name, readFileSync(`${folder}/LICENSE`, "utf8"));
      }
      const sections = [...texts].map(([name, text]) => `# ${name}\n\n${text}`);
      this.emitFile({
        type: "asset",
        fileName: "licences.txt",
        source: sections.sort().join("\n\n"),
      });
    },
  };
}

export default defineConfig({
  base: "./", // so that the page works from any folder of any site
  plugins: [licences()],
  server: { fs: { allow: [".", "../bindings/js", "../examples"] } },
  build: {
    target: "es2022",
    assetsDir: "", // `tilewright studio` serves one flat folder
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1000,
    rollupOptions: { input: ["index.html", "rate.html"] },
  },
});
