import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';

// The dev server injects styles and opens a socket, which the page's content security policy forbids.
const relaxPolicy = {
  name: 'relax-policy',
  apply: 'serve' as const,
  transformIndexHtml: (html: string) => html.replace(/<meta\s+http-equiv="Content-Security-Policy"[^>]*>/, ''),
};

export default defineConfig({
  main: {
    assetsInclude: ['**/*.wasm'],
    build: {
      // Bundled, these load in a fraction of the time, and every command needs them.
      externalizeDeps: { exclude: ['zod', 'commander'] },
      rollupOptions: {
        // Beside the entries, so that any chunk finds a worker's file by its name.
        output: { chunkFileNames: '[name]-[hash].js' },
        input: {
          index: 'src/main/index.ts',
          cli: 'src/main/cli/index.ts',
          worker: 'src/main/workflows/worker.ts',
          preview: 'src/main/workflows/workstation/preview-worker.ts',
          'arm-desk': 'src/main/workflows/arm/studio/desk-worker.ts',
          'camera-darkroom': 'src/main/workflows/camera/live/worker.ts',
          'radar-session': 'src/main/workflows/radar/session/worker.ts',
          'ros-child': 'src/main/sources/ros/child/main.ts',
          'simulated-camera': 'src/main/sources/ros/simulated/camera-worker.ts',
          'simulated-lidars': 'src/main/sources/ros/simulated/lidar-worker.ts',
        },
      },
    },
  },
  // A sandboxed preload must be CommonJS.
  preload: { build: { rollupOptions: { output: { format: 'cjs', entryFileNames: '[name].cjs' } } } },
  renderer: { plugins: [vue(), relaxPolicy] },
});
