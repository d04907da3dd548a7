import { setTimeout as sleep } from 'node:timers/promises';
import { unavailable } from '../../platform/problem';
import type { Turn } from './turn';

/** Sizes are in devices named. Larger groups gain nothing, and keep the first in them waiting. */
const LARGEST_GROUP = 2_000;

/** A group this large is worth a commit of its own, without waiting for others to join it. */
const WORTHWHILE_GROUP = 1_000;

/** So are this many requests. If they all shared one commit, the server would have nothing to do while it is stored. */
const WORTHWHILE_TASKS = 32;
/** How long a group may wait for the requests that are expected to join it. */
const LINGER_MS = 2;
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
  private lastGroupTasks = 0;
  private awaited: { tasks: number; resolve: () => void } | undefined;

  isEmpty(): boolean {
    return this.tasks.length === 0;
  }

  add(task: Task): void {
    if (this.size > LONGEST_QUEUE)
      throw unavailable('More is arriving than can be stored. None of this was kept; send it again.');
    this.tasks.push(task);
    this.size += task.deviceIds.length;
    if (this.awaited && this.holds(this.awaited.tasks)) this.awaited.resolve();
  }

  takeGroup(): Task[] {
    let [count, size] = [0, 0];
    while (count < this.tasks.length && size < LARGEST_GROUP)
      size += this.tasks[count++]?.deviceIds.length ?? 0;
    this.size -= size;
    this.lastGroupTasks = count;
    return this.tasks.splice(0, count);
  }

  /** Resolves once enough has gathered for a commit of its own. Only the latest caller is told. */
  worthwhile(tasks = WORTHWHILE_TASKS): Promise<void> {
    return new Promise((resolve) => (this.holds(tasks) ? resolve() : (this.awaited = { tasks, resolve })));
  }

  /**
   * A commit costs as much as a dozen single fixes, so a busy lane waits a moment for a group like its last. One that
   * takes turns with other servers at the app's lock waits for a full one.
   */
  async gather(isShared: boolean): Promise<void> {
    const tasks = isShared ? WORTHWHILE_TASKS : Math.min(WORTHWHILE_TASKS, this.lastGroupTasks);
    if (tasks > 1 && !this.holds(tasks)) await Promise.race([this.worthwhile(tasks), sleep(LINGER_MS)]);
  }

  private holds(tasks: number): boolean {
    return this.size >= WORTHWHILE_GROUP || this.tasks.length >= tasks;
  }
}
