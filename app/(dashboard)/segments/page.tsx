export { SegmentsPage as default } from '@/components/segments/segments-page';
