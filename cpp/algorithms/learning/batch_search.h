// Backtracks for many examples at once: vectorized execution, as in column stores. Each example has
// a lane, each slot a column, and each instruction queues the lanes that wait for it. An
// instruction then runs as a tight loop whose index probes overlap, and what it needs of the plan
// is read once for them all.
//
// A lane makes the same choices and backjumps as Search would, so it ends with the same answer. One
// that takes long, or comes to an instruction that is no plain lookup or copy, is left to the
// Prover.
#pragma once

#include "algorithms/matching/search.h"

namespace generalize {

class BatchSearch {
 public:
  // For the plan's first routine, which must make no demands.
  BatchSearch(const Plan& plan, World& world);

  // `given` has the values of `count` examples, end to end. Each of their `outcomes` is
  // kUnfinished, and may become kYes or kNo. Throws LimitReached.
  void run(const TermId* given, size_t count, Outcome* outcomes);

 private:
  using Lane = uint16_t;
  struct Queue {
    Lane* lanes;
    uint32_t size;
  };
  // In the rows of the instruction's index.
  struct Cursor {
    uint32_t next;
    uint32_t last;
  };
  struct Stage {
    Queue fresh;
    Queue retried;
  };
  // A constant has one cell for all lanes, and so a mask of 0.
  struct Column {
    const TermId* cells;
    uint32_t mask;

    TermId operator[](Lane lane) const { return cells[lane & mask]; }
  };

  bool can_run(const Instruction& instruction) const;
  void allocate(size_t count);
  void run_lanes(const TermId* given, uint32_t count, Outcome* outcomes);
  void enter(uint32_t at);
  void retry(uint32_t at);
  void look_up(uint32_t at, Queue& lanes, Queue& failed, bool is_fresh);
  template <class CursorOf>
  Span<Lane> split(uint32_t at, Queue& lanes, Queue& failed, const CursorOf& cursor_of);
  Span<Lane> probe(uint32_t at, const FactIndex::Buckets& buckets, Queue& lanes, Queue& failed);
  void take_rows(uint32_t at, const uint32_t* rows, uint32_t matched, Span<Lane> trying,
                 Queue& again);
  bool is_read(SlotId slot, Span<Move> moves) const;
  void copy(uint32_t at, const Queue& lanes, Queue& failed);
  void count_entries(uint32_t count);

  TermId* cells_of(SlotId slot) { return values_.get() + size_t{slot} * width_; }
  Column column(SlotId slot);
  Cursor* cursors_of(uint32_t at) { return cursors_.get() + size_t{at} * width_; }
  // The lanes that go back to an instruction, or that have nowhere to go back to.
  Queue& going_back_to(uint32_t at) { return stages_[at == kNowhere ? end_ : at].retried; }

  const Plan& plan_;
  World& world_;
  uint32_t end_ = 0;  // the first instruction that is not run here
  bool is_paying_ = true;
  uint32_t width_ = 0;  // the number of lanes
  int64_t allowance_ = 0;
  int64_t entries_ = 0;  // for which no step of the Budget has been taken

  Lease lease_;
  // These are written before they are read, and to clear them would take as long as the search.
  std::unique_ptr<TermId[]> values_;
  std::unique_ptr<Cursor[]> cursors_;
  std::unique_ptr<Lane[]> lanes_;
  Unleased<Stage> stages_;  // by instruction, up to and with end_
};

}  // namespace generalize
