<script setup lang="ts">
import { computed } from 'vue';
import type { SnapshotCloud } from '../../../shared/ipc/source';
import { compose, fromRows, type Pose } from '../../../shared/pose';
import { cloudsOf, mountOf, snapshotContent } from '../../scene/placement';
import { useSession } from '../../stores/session';
import CalibrationFrame from '../calibration/CalibrationFrame.vue';
import { useRun } from '../calibration/run';
import TopicPicker from '../calibration/TopicPicker.vue';
import { topicsOf } from '../calibration/topics';
import { guide } from './guide';

const session = useSession();
const run = useRun('floor');

/** Where the accepted alignment puts a lidar, as the solve will. */
function alignedPose(lidar: SnapshotCloud): Pose {
  const aligned = session.project.calibrations.align.current?.transforms.find(({ child }) => child === lidar.frame);
  const target = cloudsOf(run.snapshot).find(({ frame }) => frame === aligned?.parent);
  return aligned && target ? compose(mountOf(target), fromRows(aligned.matrix)) : mountOf(lidar);
}

const preview = computed(() => snapshotContent(run.snapshot, cloudsOf(run.snapshot, topicsOf(run)), alignedPose));
</script>

<template>
  <CalibrationFrame :guide :preview>
    <template #check><TopicPicker :topics="topicsOf(run)" @choose="run.choose({ topics: $event })" /></template>
    <template #solve>
      <section class="stack">
        <h3>Frame</h3>
        <label class="row">
          <input
            type="checkbox"
            :checked="run.setup.ownFrame"
            @change="run.choose({ ownFrame: !run.setup.ownFrame })"
          />
          Measure the first lidar itself, not the robot's base
        </label>
      </section>
    </template>
  </CalibrationFrame>
</template>
