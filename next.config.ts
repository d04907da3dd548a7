import type { NextConfig } from 'next';

const config: NextConfig = {
  output: 'export',
  // `npm run typecheck` covers the whole project, so the build need not do it again.
  typescript: { ignoreBuildErrors: true },
  turbopack: { root: import.meta.dirname },
  experimental: {
    optimizePackageImports: ['@mantine/core', '@mantine/hooks'],
    // With the server away, a change of page waits for it instead of ending on the browser's error page.
    useOffline: true,
  },
};

export default config;
