#include "swi/convert/term_reader.h"

#include <memory>
#include <stdexcept>

#include "swi/convert/law_reader.h"
#include "terms/laws.h"

namespace generalize::swi {
namespace {

// What the store and a method's linear tables take, about.
constexpr size_t kBytesPerNode = 96;
constexpr size_t kBytesPerArgument = 12;
constexpr size_t kChargeEvery = 1024;

// Brent's cycle test: a path is compared with the place where its length was last a power of two.
constexpr size_t kFirstLandmark = 16;
bool is_landmark(size_t length, size_t first = kFirstLandmark) {
  return length >= first && (length & (length - 1)) == 0;
}

}  // namespace

TermReader::TermReader(Call& call)
    : call_(call),
      marker_(names().marker),
      sentinel_(must(PL_new_term_refs(1 + kRefsPerList * InputLog::kMaxListDepth))) {
  read_laws(call);
  must(PL_put_functor(sentinel_, names().minus));
  args_.reserve(64);
  frame_ = must(PL_open_foreign_frame());
  scratch_ = PL_new_term_refs(3);
  if (scratch_ == 0) {
    PL_discard_foreign_frame(frame_);
    throw PlFail();
  }
}

TermReader::~TermReader() { PL_discard_foreign_frame(frame_); }

// The collector slides terms down in order, and the sentinel is newer than all input: if it has
// not moved, neither has any input.
uint64_t TermReader::address_of(term_t term) {
  if (const uint64_t now = _PL_get_atomic(sentinel_); now != sentinel_address_) {
    sentinel_address_ = now;
    by_address_.clear();
    for (size_t i = 0; i < frames_.size(); ++i) frames_[i].address = 0;
    for (const auto& [ref, variable] : attributed_) by_address_[_PL_get_atomic(ref)] = variable;
  }
  return _PL_get_atomic(term);
}

void TermReader::charge_memory() {
  const TermStore& store = call_.store;
  call_.input_memory.resize(bytes_for(store.size() + frames_.size(), kBytesPerNode) +
                            bytes_for(store.argument_count() + args_.size(), kBytesPerArgument) +
                            call_.symbols.text_bytes() +
                            (store.laws() != nullptr ? store.laws()->bytes() : 0));
}

bool TermReader::is_unbound(term_t term) const {
  return PL_is_variable(term) || PL_is_functor(term, marker_);
}

// PL_skip_list would be simpler, but can't be interrupted, and aborts on a full trail.
void TermReader::for_each(term_t list, const char* what, const std::function<void(term_t)>& visit) {
  if (list_depth_ == InputLog::kMaxListDepth) throw std::logic_error("lists are nested too deep");
  log_source(list);
  call_.input.open_list();
  const term_t element = element_at(list_depth_++);
  const term_t rest = element + 1;
  const term_t landmark = element + 2;
  const term_t tail = scratch_ + 1;
  must(PL_put_term(tail, list));
  for (size_t count = 1; PL_is_pair(tail); ++count) {
    if (count > kFirstLandmark && PL_same_compound(tail, landmark)) {
      throw type_error("acyclic_term", Culprit::given(list),
                       std::string("The list of ") + what + " is cyclic: give a finite one");
    }
    if (is_landmark(count)) must(PL_put_term(landmark, tail));
    must(PL_put_term(rest, tail) && PL_get_head(rest, scratch_));
    if (is_unbound(scratch_)) {
      throw instantiation_error(std::string("One of the ") + what + " is unbound: give it a value");
    }
    must(PL_put_term(element, scratch_));
    call_.input.next_element();
    visit(element);
    must(PL_get_tail(rest, tail));
  }
  if (is_unbound(tail)) {
    throw instantiation_error(std::string("The list of ") + what +
                              " is unbound or partial: close it");
  }
  if (!PL_get_nil(tail)) {
    throw type_error("list", Culprit::given(list),
                     std::string("Give the ") + what + " as a proper list");
  }
  call_.input.close_list();
  --list_depth_;
}

void TermReader::log_source(term_t term) {
  if (list_depth_ == 0) {
    call_.input.source(term);
  } else if (term != element_at(list_depth_ - 1)) {
    throw std::logic_error("within a list, only its current element can be read");
  }
}

TermId TermReader::read(term_t term) {
  visits_before_term_ = visits_;
  TermId done = visit(term, term);
  while (!frames_.empty()) {
    if (done != kBeingRead) args_.push_back(done);
    Frame& top = frames_.back();
    if (top.next == top.arity) {
      done = finish_compound();
      continue;
    }
    static_cast<void>(_PL_get_arg(++top.next, path_.top(), scratch_));
    if (top.next == top.arity) path_.pop();
    done = visit(scratch_, term);
  }
  log_source(term);
  call_.input.read_as(done);
  charge_memory();
  return done;
}

// Returns kBeingRead after pushing a frame for a compound.
TermId TermReader::visit(term_t term, term_t root) {
  call_.budget.poll(32);
  if (++visits_ % kChargeEvery == 0) {
    charge_memory();
    // Far more visits than distinct subterms: the input shares subterms.
    const size_t distinct =
        call_.store.size() + call_.store.argument_count() + frames_.size() + args_.size();
    if (visits_ > 4 * distinct + 8 * kChargeEvery) remember_compounds_ = true;
  }
  const int type = PL_term_type(term);
  switch (type) {
    case PL_VARIABLE:
      return read_variable(term);
    case PL_TERM:
    case PL_LIST_PAIR:
    case PL_DICT:
      return visit_compound(term, type == PL_DICT, root);
    case PL_INTEGER:
      if (int64_t value = 0; PL_get_int64(term, &value))
        return call_.symbols.integer(call_.store, value);
      return read_by_text(term, 'n', CVT_INTEGER);
    case PL_RATIONAL:
      return read_by_text(term, 'n', CVT_RATIONAL);
    case PL_FLOAT:
      return read_float(term);
    case PL_STRING:
      return read_by_text(term, 's', CVT_STRING);
    default: {
      atom_t atom = 0;
      must(PL_get_atom(term, &atom));
      return call_.symbols.atom(call_.store, atom);
    }
  }
}

TermId TermReader::visit_compound(term_t term, bool is_dict, term_t root) {
  functor_t functor = 0;
  must(PL_get_functor(term, &functor));
  if (functor == marker_) {
    int64_t variable = 0;
    must(_PL_get_arg(1, term, scratch_ + 1) && PL_get_int64(scratch_ + 1, &variable));
    return static_cast<TermId>(variable);
  }
  uint64_t address = 0;
  if (remember_compounds_) {
    address = address_of(term);
    if (const TermId* known = by_address_.find(address)) return *known;
  }
  if (!landmarks_.empty() && PL_same_compound(term, landmarks_.top())) {
    throw type_error("acyclic_term", Culprit::given(root),
                     "The term is cyclic, which only term_msg/3 accepts: give a finite one");
  }
  // Small terms are spared the test. In a large one, each lap of a cycle may be long.
  const bool is_large = visits_ - visits_before_term_ > kChargeEvery;
  const bool marks = is_landmark(frames_.size(), is_large ? 1 : kFirstLandmark);
  if (marks) landmarks_.push(term);
  const size_t arity = PL_functor_arity(functor);
  if (arity > INT32_MAX) throw std::length_error("too many arguments");
  if (arity > 0) path_.push(term);
  frames_.push_back(
      {address, call_.symbols.compound(functor), static_cast<uint32_t>(arity), 0, is_dict, marks});
  return kBeingRead;
}

TermId TermReader::finish_compound() {
  call_.budget.poll(32);
  const Frame frame = frames_.back();
  frames_.pop_back();
  if (frame.is_landmark) landmarks_.pop();
  const size_t first = args_.size() - frame.arity;
  const TermId* args = args_.data() + first;
  const Symbol symbol = frame.is_dict ? dict_symbol(frame.symbol, args, frame.arity) : frame.symbol;
  const TermId term = call_.store.make(symbol, args, frame.arity);
  args_.resize(first);
  if (frame.address != 0) by_address_[frame.address] = term;
  return term;
}

// A dict is dict(Tag, Value, Key, ...), with its keys in a fixed order.
Symbol TermReader::dict_symbol(Symbol functor, const TermId* args, uint32_t arity) {
  std::string keys = std::to_string(functor);
  for (uint32_t i = 2; i < arity; i += 2) keys += "," + std::to_string(args[i]);
  const auto [entry, is_new] = dicts_.emplace(std::move(keys), 0);
  if (is_new)
    entry->second = call_.symbols.add({Meaning::Kind::kDict, call_.symbols[functor].handle});
  return entry->second;
}

TermId TermReader::read_variable(term_t term) {
  const bool attributed = PL_is_attvar(term);
  if (attributed) {
    if (const TermId* known = by_address_.find(address_of(term))) return *known;
  }
  const TermId variable = call_.store.new_variable();
  call_.symbols.add_input_variable(variable);
  if (attributed) {
    attributed_.emplace_back(must(PL_copy_term_ref(term)), variable);
    by_address_[address_of(term)] = variable;
  } else {
    must(PL_put_int64(scratch_ + 1, variable) &&
         PL_cons_functor_v(scratch_ + 2, marker_, scratch_ + 1) && PL_unify(term, scratch_ + 2));
  }
  return variable;
}

TermId TermReader::read_float(term_t term) {
  double value = 0;
  must(PL_get_float(term, &value));
  return call_.symbols.floating(call_.store, value);
}

// The text is only a key: the original term is what gets written back.
TermId TermReader::read_by_text(term_t term, char kind, int flags) {
  if (const TermId* known = by_address_.find(address_of(term))) return *known;
  std::string key(1, kind);
  size_t length = 0;
  char* text = nullptr;
  must(PL_get_nchars(term, &length, &text, flags | REP_UTF8 | BUF_MALLOC | CVT_EXCEPTION));
  const std::unique_ptr<char, void (*)(void*)> owner(text, PL_free);
  key.append(text, length);
  call_.budget.poll(length);
  const TermId constant = call_.symbols.text(call_.store, std::move(key));
  return by_address_[address_of(term)] = constant;
}

}  // namespace generalize::swi
