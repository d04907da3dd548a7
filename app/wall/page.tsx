export { SharedPage as default } from '@/components/live/shared-page';
