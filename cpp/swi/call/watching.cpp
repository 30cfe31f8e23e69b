#include "swi/call/watching.h"

#include "base/containers/array.h"
#include "base/techniques.h"
#include "swi/call/errors.h"
#include "swi/call/symbols.h"
#include "swi/call/values.h"

namespace generalize::swi {
namespace {

Switches switches_of_process;

class DictWriter {
 public:
  explicit DictWriter(size_t most_keys)
      : values_(must(PL_new_term_refs(static_cast<int>(most_keys)))) {}
  DictWriter(const DictWriter&) = delete;
  DictWriter& operator=(const DictWriter&) = delete;
  ~DictWriter() {
    for (const atom_t key : keys_) PL_unregister_atom(key);
  }

  // The caller assigns the value.
  term_t add(const char* key) {
    keys_.push_back(PL_new_atom(key));
    return values_ + keys_.size() - 1;
  }
  void add(const char* key, uint64_t count) { must(PL_put_uint64(add(key), count)); }

  void put(term_t dict, const char* tag) {
    const size_t count = keys_.size();
    keys_.push_back(PL_new_atom(tag));
    // It gives negative numbers for some errors.
    must(PL_put_dict(dict, keys_.back(), count, keys_.data(), values_) == TRUE);
  }

 private:
  const term_t values_;
  Unleased<atom_t> keys_;
};

}  // namespace

const Switches& process_switches() { return switches_of_process; }

void switch_technique(term_t name, term_t setting) {
  const auto chosen = static_cast<Setting>(read_choice(setting, "setting", {"on", "off", "eager"}));
  for (const TechniqueRow& row : kTechniques) {
    if (!is_named(name, row.name)) continue;
    switches_of_process.set(row.technique, chosen);
    return;
  }
  throw domain_error("technique", Culprit::given(name), "core_techniques/1 lists the techniques");
}

term_t technique_list() {
  const term_t list = new_ref();
  const term_t tail = must(PL_copy_term_ref(list));
  const term_t head = new_ref();
  for (const TechniqueRow& row : kTechniques) {
    must(PL_unify_list(tail, head, tail) &&
         PL_unify_term(head, PL_FUNCTOR, names().minus, PL_CHARS, row.name, PL_CHARS, row.gain));
  }
  must(PL_unify_nil(tail));
  return list;
}

term_t statistics_dict(const Statistics& statistics, Usage usage) {
  DictWriter techniques(std::size(kTechniques));
  for (const TechniqueRow& row : kTechniques) {
    const Statistics::Counters& counters = statistics.counters[static_cast<size_t>(row.technique)];
    if (counters.runs == 0) continue;
    DictWriter own(3);
    own.add("runs", counters.runs);
    own.add(row.gain, counters.gains);
    if (counters.work > 0) own.add("work", counters.work);
    own.put(techniques.add(row.name), "counts");
  }
  DictWriter whole(4);
  whole.add("steps", usage.steps);
  must(PL_put_float(whole.add("seconds"), usage.seconds));
  whole.add("bytes", statistics.most_bytes);
  techniques.put(whole.add("techniques"), "techniques");
  const term_t dict = new_ref();
  whole.put(dict, "statistics");
  return dict;
}

}  // namespace generalize::swi
