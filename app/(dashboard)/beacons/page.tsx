export { BeaconsPage as default } from '@/components/beacons/beacons-page';
