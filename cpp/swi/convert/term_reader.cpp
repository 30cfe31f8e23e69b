#include "swi/convert/term_reader.h"

#include <memory>
#include <stdexcept>

#include "swi/call/words.h"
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
constexpr size_t kFirstLandmarkOfAList = 128;
bool is_landmark(size_t length, size_t first = kFirstLandmark) {
  return length >= first && (length & (length - 1)) == 0;
}

}  // namespace

term_t rigid_variables(term_t value) {
  static const predicate_t term_variables = PL_predicate("term_variables", 2, "system");
  const term_t args = must(PL_new_term_refs(2));
  must(PL_put_term(args, value) &&
       PL_call_predicate(nullptr, PL_Q_PASS_EXCEPTION | PL_Q_NODEBUG, term_variables, args));
  return args + 1;
}

TermReader::TermReader(Call& call)
    : call_(call),
      marker_(names().marker),
      lists_(must(PL_new_term_refs(kRefsPerList * InputLog::kMaxListDepth))) {
  read_laws(call);
  const term_t rigid = call.options.rigid != 0 ? rigid_variables(call.options.rigid) : 0;
  args_.reserve(64);
  frame_ = must(PL_open_foreign_frame());
  argument_ = PL_new_term_refs(4);
  scratch_ = argument_ + 1;
  sentinel_ = argument_ + 2;
  next_sentinel_ = argument_ + 3;
  try {
    must(argument_ != 0 && PL_put_functor(sentinel_, names().minus));
    if (rigid != 0) mark_rigid(rigid);
  } catch (...) {
    PL_discard_foreign_frame(frame_);
    throw;
  }
}

TermReader::~TermReader() { PL_discard_foreign_frame(frame_); }

// The collector slides terms down in order: if the sentinel has not moved, nothing older has.
void TermReader::notice_moves() {
  const uint64_t now = word_of(sentinel_);
  const uint64_t before = std::exchange(sentinel_address_, now);
  if (now == before || before == 0) return;
  cached_words_.fill(0);
  by_address_.clear();
  ++moves_;
  for (const auto& [ref, variable] : attributed_) by_address_[word_of(ref)] = variable;
}

uint64_t TermReader::address_of(term_t term) {
  notice_moves();
  return word_of(term);
}

TermId TermReader::cache(uint64_t word, TermId leaf) {
  cached_words_[place_in_cache(word)] = word;
  return cached_leaves_[place_in_cache(word)] = leaf;
}

void TermReader::charge_memory() {
  const TermStore& store = call_.store;
  call_.input_memory.resize(bytes_for(store.size() + frames_.size(), kBytesPerNode) +
                            bytes_for(store.argument_count() + args_.size(), kBytesPerArgument) +
                            call_.symbols.text_bytes() +
                            (store.laws() != nullptr ? store.laws()->bytes() : 0));
}

// Empties the reference if so, since it may hold a marker.
bool TermReader::is_unbound(term_t term) const {
  if (!PL_is_variable(term) && !PL_is_functor(term, marker_)) return false;
  must(PL_put_nil(term));
  return true;
}

// PL_skip_list would be simpler, but can't be interrupted, and aborts on a full trail.
void TermReader::for_each(term_t list, const char* what, const std::function<void(term_t)>& visit) {
  if (list_depth_ == InputLog::kMaxListDepth) throw std::logic_error("lists are nested too deep");
  log_source(list);
  call_.input.open_list();
  const term_t element = element_at(list_depth_++);
  const term_t rest = element + 1;
  const term_t landmark = element + 2;
  must(PL_put_term(rest, list));
  for (size_t count = 1; PL_get_head(rest, element); ++count) {
    if (is_unbound(element)) {
      throw instantiation_error(std::string("One of the ") + what + " is unbound: give it a value");
    }
    if (count > kFirstLandmarkOfAList && PL_same_compound(rest, landmark)) {
      throw type_error("acyclic_term", Culprit::given(list),
                       std::string("The list of ") + what + " is cyclic: give a finite one");
    }
    if (is_landmark(count, kFirstLandmarkOfAList)) must(PL_put_term(landmark, rest));
    call_.input.next_element();
    visit(element);
    must(PL_get_tail(rest, rest));
  }
  if (is_unbound(rest)) {
    throw instantiation_error(std::string("The list of ") + what +
                              " is unbound or partial: close it");
  }
  if (!PL_get_nil(rest)) {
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
  Frame root;
  TermId done = visit(term, term, root);
  if (done == kCompound) done = read_compound(term, root);
  log_source(term);
  call_.input.read_as(done);
  charge_memory();
  return done;
}

// path_ holds the compounds below the root that have arguments left to read.
TermId TermReader::read_compound(term_t root, Frame top) {
  for (;;) {
    if (top.next == top.arity) {
      const TermId done = finish_compound(top);
      if (frames_.empty()) return done;
      args_.push_back(done);
      top = frames_.back();
      frames_.pop_back();
      continue;
    }
    const bool is_root = frames_.empty();
    static_cast<void>(_PL_get_arg(++top.next, is_root ? root : path_.top(), argument_));
    if (top.next == top.arity && !is_root) path_.pop();
    Frame opened;
    if (const TermId leaf = visit_argument(root, opened); leaf != kCompound) {
      args_.push_back(leaf);
      continue;
    }
    if (opened.arity > 0) path_.push(argument_);
    frames_.push_back(std::exchange(top, opened));
  }
}

// A hit runs no Prolog and allocates nothing on its stacks, so nothing can move during a run of
// them.
inline TermId TermReader::visit_argument(term_t root, Frame& opened) {
  if (std::exchange(may_have_moved_, false)) notice_moves();
  const uint64_t word = word_of(argument_);
  const size_t place = place_in_cache(word);
  if (cached_words_[place] != word || word == 0 || (visits_ + 1) % kChargeEvery == 0)
    return visit(argument_, root, opened);
  ++visits_;
  return cached_leaves_[place];
}

TermId TermReader::visit(term_t term, term_t root, Frame& opened) {
  may_have_moved_ = true;
  call_.budget.poll(32);
  if (++visits_ % kChargeEvery == 0) {
    call_.budget.poll(8 * kChargeEvery);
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
      return visit_compound(term, type == PL_DICT, root, opened);
    case PL_INTEGER:
      if (int64_t value = 0; PL_get_int64(term, &value)) {
        const TermId integer = call_.symbols.integer(call_.store, value);
        return is_inline(value) ? cache(word_of(term), integer) : integer;
      }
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
      return cache(word_of(term), call_.symbols.atom(call_.store, atom));
    }
  }
}

TermId TermReader::visit_compound(term_t term, bool is_dict, term_t root, Frame& opened) {
  functor_t functor = 0;
  must(PL_get_functor(term, &functor));
  if (functor == marker_) {
    int64_t variable = 0;
    must(_PL_get_arg(1, term, scratch_) && PL_get_int64(scratch_, &variable));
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
  const bool marks = is_landmark(depth_, is_large ? 1 : kFirstLandmark);
  if (marks) landmarks_.push(term);
  const size_t arity = PL_functor_arity(functor);
  if (arity > INT32_MAX) throw std::length_error("too many arguments");
  ++depth_;
  opened = {address, moves_, call_.symbols.compound(functor), static_cast<uint32_t>(arity), 0,
            is_dict, marks};
  return kCompound;
}

TermId TermReader::finish_compound(const Frame& frame) {
  may_have_moved_ = true;
  call_.budget.poll(32);
  --depth_;
  if (frame.is_landmark) landmarks_.pop();
  const size_t first = args_.size() - frame.arity;
  const TermId* args = args_.data() + first;
  const Symbol symbol = frame.is_dict ? dict_symbol(frame.symbol, args, frame.arity) : frame.symbol;
  const TermId term = call_.store.make(symbol, args, frame.arity);
  args_.erase(args_.begin() + first, args_.end());
  if (frame.address != 0 && frame.moves == moves_) by_address_[frame.address] = term;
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
  mark(term, variable, attributed);
  return variable;
}

void TermReader::mark_rigid(term_t variables) {
  const term_t rest = must(PL_copy_term_ref(variables));
  for (uint64_t rank = 0; PL_get_list(rest, argument_, rest); ++rank) {
    call_.budget.poll(64);
    if (rank % kChargeEvery == 0) charge_memory();
    mark(argument_, call_.symbols.rigid(call_.store, rank), PL_is_attvar(argument_));
  }
}

// From now on, the variable is read as `leaf`.
inline void TermReader::mark(term_t variable, TermId leaf, bool is_attributed) {
  if (is_attributed) {
    attributed_.emplace_back(must(PL_copy_term_ref(variable)), leaf);
    by_address_[address_of(variable)] = leaf;
    return;
  }
  must(PL_put_int64(scratch_, leaf) && PL_cons_functor_v(next_sentinel_, marker_, scratch_) &&
       PL_unify(variable, next_sentinel_));
  notice_moves();
  std::swap(sentinel_, next_sentinel_);
  sentinel_address_ = word_of(sentinel_);
  may_have_moved_ = false;
  cache(sentinel_address_, leaf);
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
