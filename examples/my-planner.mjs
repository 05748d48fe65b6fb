// A planner of your own, to copy. Try it with:
//   heddle plan examples/demand.csv --reconfig-slots 20 --algorithm ./examples/my-planner.mjs --compare
export default function createPlanner({ ports, reconfigSlots, planes, frameSlots = Infinity }) {
  return {
    // demand[input * ports + output] is the cells that wait. It is yours to change.
    plan(demand) {
      const result = Array.from({ length: planes }, () => ({ configurations: [], endSlot: 0 }));
      for (;;) {
        // A greedy matching: the longest queue first.
        const queues = [...demand.keys()].filter((queue) => demand[queue] > 0);
        const outputs = new Array(ports).fill(-1);
        const matched = queues.sort((a, b) => demand[b] - demand[a]).filter((queue) => {
          const [input, output] = [Math.floor(queue / ports), queue % ports];
          if (outputs[input] >= 0 || outputs.includes(output)) return false;
          outputs[input] = output;
          return true;
        });
        // The plane that is free first holds it for as long as its median queue lasts.
        const plane = result.reduce((a, b) => (b.endSlot < a.endSlot ? b : a));
        const room = frameSlots - plane.endSlot - reconfigSlots;
        if (matched.length === 0 || room <= 0) return { planes: result };
        const slots = Math.min(room, demand[matched[matched.length >> 1]]);
        for (const queue of matched) demand[queue] = Math.max(0, demand[queue] - slots);
        plane.configurations.push({ slots, outputs });
        plane.endSlot += reconfigSlots + slots;
      }
    },
  };
}
