import { existsSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import type { RosOffers } from '../../shared/ipc/live';
import { rosTargetSchema, type RosTarget } from '../../shared/live';
import { describeInstall, findInstalls, usualDomainId } from '../sources/ros/install/find';

/** The user's last choice of install and domain. A setup file is run, so no project may ever name one. */
export class RosChoice {
  #chosen?: RosTarget;

  constructor(private readonly path: string) {}

  async offers(): Promise<RosOffers> {
    const found = await findInstalls();
    const last = this.#chosen ?? (await this.#read());
    const isNew = last?.setup && existsSync(last.setup) && !found.some(({ setup }) => setup === last.setup);
    const installs = isNew ? [describeInstall(last.setup), ...found] : found;
    const install = installs.find(({ setup }) => setup === last?.setup) ?? installs.at(0);
    const domainId = last?.domainId ?? (await usualDomainId());
    return { installs, suggested: install && { setup: install.setup, domainId } };
  }

  async remember(target: RosTarget): Promise<void> {
    this.#chosen = target;
    // Forgetting the choice is no reason not to connect.
    await writeFile(this.path, JSON.stringify(target)).catch(() => undefined);
  }

  #read(): Promise<RosTarget | undefined> {
    return readFile(this.path, 'utf8')
      .then((text) => rosTargetSchema.parse(JSON.parse(text)))
      .catch(() => undefined);
  }
}
