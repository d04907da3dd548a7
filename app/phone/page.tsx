export { DemoPhonePage as default } from '@/components/demo-phone/demo-phone-page';
