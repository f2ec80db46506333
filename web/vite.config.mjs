export default {
  // It may be served under a path.
  base: "./",
  build: {
    outDir: "../dist/web",
    emptyOutDir: true,
    rollupOptions: { onwarn: (warning, warn) => warning.code !== "MODULE_LEVEL_DIRECTIVE" && warn(warning) },
  },
};
