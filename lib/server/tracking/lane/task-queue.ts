import { unavailable } from '../../platform/problem';
import type { Turn } from './turn';

/** Sizes are in devices named. Larger groups gain nothing, and keep the first in them waiting. */
const LARGEST_GROUP = 2_000;

/** A group this large is worth a commit of its own, without waiting for others to join it. */
const WORTHWHILE_GROUP = 1_000;

/** So are this many requests. If they all shared one commit, the server would have nothing to do while it is stored. */
const WORTHWHILE_TASKS = 24;
/** A second or two of work. Past it, callers are told to come back rather than left to time out. */
const LONGEST_QUEUE = 100_000;

export interface Task {
  deviceIds: readonly string[];
  apply(turn: Turn): unknown;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** The tasks that wait for a lane, in order of arrival. */
export class TaskQueue {
  size = 0;
  private readonly tasks: Task[] = [];
  private onWorthwhile: (() => void) | undefined;

  private get isWorthwhile(): boolean {
    return this.size >= WORTHWHILE_GROUP || this.tasks.length >= WORTHWHILE_TASKS;
  }

  isEmpty(): boolean {
    return this.tasks.length === 0;
  }

  add(task: Task): void {
    if (this.size > LONGEST_QUEUE)
      throw unavailable('More is arriving than can be stored. None of this was kept; send it again.');
    this.tasks.push(task);
    this.size += task.deviceIds.length;
    if (this.isWorthwhile) this.onWorthwhile?.();
  }

  takeGroup(): Task[] {
    let [count, size] = [0, 0];
    while (count < this.tasks.length && size < LARGEST_GROUP)
      size += this.tasks[count++]?.deviceIds.length ?? 0;
    this.size -= size;
    return this.tasks.splice(0, count);
  }

  /** Resolves once enough has gathered for a commit of its own. Only the latest caller is told. */
  worthwhile(): Promise<void> {
    return new Promise((resolve) => (this.isWorthwhile ? resolve() : (this.onWorthwhile = resolve)));
  }
}
