// @ts-check

/** @type {import('next').NextConfig} */
const config = {
  output: 'export',
  // `npm run typecheck` covers the whole project, so the build need not do it again.
  typescript: { ignoreBuildErrors: true },
  turbopack: { root: import.meta.dirname },
  // Otherwise `npm run dev` writes a file into the checkout, and puts a badge over the user menu.
  agentRules: false,
  devIndicators: false,
  experimental: {
    optimizePackageImports: ['@mantine/core', '@mantine/hooks'],
    // The code that prerenders the pages runs once and is not shipped.
    serverMinification: false,
    // Writing it slows the first start, and most installations build once for each release.
    turbopackFileSystemCacheForBuild: false,
    ...(process.env.NODE_ENV === 'production' && { turbopackSourceMaps: false }),
  },
};

export default config;
