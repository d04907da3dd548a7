import { IconCircle, IconLine, IconPolygon, IconSquare } from '@tabler/icons-react';

export const SHAPES = {
  circle: { label: 'Circle', Icon: IconCircle },
  rectangle: { label: 'Rectangle', Icon: IconSquare },
  polygon: { label: 'Polygon', Icon: IconPolygon },
  geoline: { label: 'Geoline', Icon: IconLine },
};
export const SHAPE_TYPES = Object.keys(SHAPES) as (keyof typeof SHAPES)[];
