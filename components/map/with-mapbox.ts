import 'mapbox-gl/dist/mapbox-gl.css';

export { default as mapboxgl } from 'mapbox-gl';
