import 'maplibre-gl/dist/maplibre-gl.css';

export * as maplibregl from 'maplibre-gl';
