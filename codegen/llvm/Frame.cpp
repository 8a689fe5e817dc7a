// Assigns slots of the root stack, and builds the phi nodes where paths meet.
#include "codegen/llvm/Frame.h"

namespace hrc::codegen {

using llvm::BasicBlock;
using llvm::PHINode;
using llvm::Value;

Value *Frame::offset(Value *pointer, int64_t count) {
  if (count == 0)
    return pointer;
  return builder.CreatePtrAdd(pointer, builder.getInt64(count * runtime::WordSize));
}

Value *Frame::valueIn(State &from, Local local) {
  Place &place = from.places[local];
  assert((place.value != nullptr || place.slot != NoSlot) && "a value in use was thought dead");
  if (place.value == nullptr)
    place.value = builder.CreateLoad(builder.getInt64Ty(), offset(from.sp, place.slot));
  return place.value;
}

Value *Frame::get(Local local) {
  return function.holdsValue(local) ? valueIn(state, local) : raws[local];
}

void Frame::define(Local local, Value *value) {
  if (function.holdsValue(local))
    state.places[local] = {value, NoSlot};
  else
    raws[local] = value;
}

void Frame::defineRunning(Local local, Value *value) {
  running = local;
  define(local, value);
}

//===-- Safepoints ---------------------------------------------------------------------------===//

void Frame::store(uint32_t slot, Value *value) {
  builder.CreateStore(value, offset(state.sp, slot));
  if (slot >= state.immediates.size())
    state.immediates.resize(slot + 1);
  state.immediates[slot] = 0;
}

void Frame::storeImmediate(uint32_t slot, Word word) {
  if (slot < state.immediates.size() && state.immediates[slot] == word)
    return;
  store(slot, builder.getInt64(word));
  state.immediates[slot] = word;
}

/// Gives the slots that are in use afterwards.
llvm::BitVector Frame::giveSlots(const LocalSet &live) {
  // There is room for every value, a running thunk that is not among them, and a keep node.
  llvm::BitVector used(live.count() + 2);
  for (const Local local : live) {
    if (const uint32_t slot = state.places[local].slot; slot != NoSlot) {
      used.resize(std::max(used.size(), slot + 1));
      used.set(slot);
    }
  }
  int lastTaken = running ? 0 : -1;
  for (const Local local : live) {
    Place &place = state.places[local];
    if (place.slot != NoSlot)
      continue;
    if (local != running)
      lastTaken = used.find_first_unset_in(lastTaken + 1, used.size());
    place.slot = local == running ? 0 : lastTaken;
    used.set(place.slot);
    store(place.slot, place.value);
  }
  return used;
}

uint32_t Frame::save(const Instruction &safepoint, bool covered) {
  llvm::BitVector used = giveSlots(safepoint.roots);
  if (safepoint.keep != 0) {
    const int slot = used.find_first_unset();
    storeImmediate(slot, runtime::immediate(runtime::Mark::Keep, safepoint.keep));
    used.set(slot);
  }
  uint32_t size = used.find_last() + 1;
  if (covered)
    size = std::max(size, running ? 2U : 1U);
  // What has died must go: it would be kept alive, or be stale after a collection that missed it.
  for (uint32_t slot = 0; slot < size; ++slot)
    if (!used[slot])
      storeImmediate(slot, runtime::Filler);
  // The callee's frame overwrites the rest.
  state.immediates.resize(size);
  return size;
}

Value *Frame::exposeRunning() {
  if (!running)
    return state.sp;
  // The state does not learn of this, for it may be on a path of its own.
  if (const Place place = state.places.lookup(*running); place.slot == NoSlot)
    builder.CreateStore(place.value, state.sp);
  return offset(state.sp, 1);
}

void Frame::forgetRegisters(const LocalSet &roots) {
  llvm::DenseMap<Local, Place> saved;
  for (const Local local : roots)
    saved[local].slot = state.places[local].slot;
  state.places = std::move(saved);
}

//===-- Where paths meet ---------------------------------------------------------------------===//

Frame::Edge Frame::leave(const LocalSet &live, Values args) {
  Edge edge{builder.GetInsertBlock(), State(), std::move(args)};
  edge.state.hp = state.hp;
  edge.state.sp = state.sp;
  edge.state.immediates = state.immediates;
  for (const Local local : live)
    edge.state.places[local] = state.places[local];
  return edge;
}

Value *Frame::merge(llvm::MutableArrayRef<Edge> edges, BasicBlock *meeting,
                    llvm::function_ref<Value *(Edge &)> valueOn) {
  Values values;
  for (Edge &edge : edges) {
    builder.SetInsertPoint(edge.block);
    values.push_back(valueOn(edge));
  }
  if (llvm::all_equal(values))
    return values.front();
  PHINode *phi = PHINode::Create(values.front()->getType(), edges.size(), "", meeting);
  for (auto [value, edge] : llvm::zip(values, edges))
    phi->addIncoming(value, edge.block);
  return phi;
}

Values Frame::join(llvm::MutableArrayRef<Edge> edges, const LocalSet &live) {
  Edge &first = edges.front();
  if (edges.size() == 1) {
    builder.SetInsertPoint(first.block);
    state = std::move(first.state);
    return first.args;
  }

  BasicBlock *meeting = BasicBlock::Create(builder.getContext(), "", first.block->getParent());
  state.hp = merge(edges, meeting, [](Edge &edge) { return edge.state.hp; });
  state.sp = merge(edges, meeting, [](Edge &edge) { return edge.state.sp; });
  state.places.shrink_and_clear();
  for (const Local local : live) {
    const auto placeOn = [&](Edge &edge) { return edge.state.places[local]; };
    Place place;
    if (llvm::all_of(edges, [&](Edge &edge) { return placeOn(edge).slot == placeOn(first).slot; }))
      place.slot = placeOn(first).slot;
    if (place.slot == NoSlot ||
        llvm::all_of(edges, [&](Edge &edge) { return placeOn(edge).value != nullptr; }))
      place.value = merge(edges, meeting, [&](Edge &edge) { return valueIn(edge.state, local); });
    state.places[local] = place;
  }
  Values args;
  for (size_t i = 0; i < first.args.size(); ++i)
    args.push_back(merge(edges, meeting, [&](Edge &edge) { return edge.args[i]; }));

  state.immediates = first.state.immediates;
  for (const Edge &edge : edges) {
    state.immediates.truncate(std::min(state.immediates.size(), edge.state.immediates.size()));
    for (auto [common, word] : llvm::zip(state.immediates, edge.state.immediates))
      common = common == word ? word : 0;
    builder.SetInsertPoint(edge.block);
    builder.CreateBr(meeting);
  }
  builder.SetInsertPoint(meeting);
  return args;
}

Frame::Loop Frame::enterLoop(const LocalSet &live, Values args, bool saveFirst) {
  if (saveFirst)
    giveSlots(live);
  BasicBlock *before = builder.GetInsertBlock();
  BasicBlock *head = BasicBlock::Create(builder.getContext(), "loop", before->getParent());
  builder.CreateBr(head);
  builder.SetInsertPoint(head);
  const auto makePhi = [&](Value *&value) {
    if (value == nullptr)
      return;
    PHINode *phi = builder.CreatePHI(value->getType(), 2);
    phi->addIncoming(value, before);
    value = phi;
  };

  makePhi(state.hp);
  makePhi(state.sp);
  for (const Local local : live) {
    Place &place = state.places[local];
    if (place.slot != NoSlot)
      place.value = nullptr;
    makePhi(place.value);
  }
  llvm::for_each(args, makePhi);
  llvm::fill(state.immediates, 0);
  return leave(live, std::move(args));
}

void Frame::repeatLoop(const Loop &loop, const LocalSet &live, const Values &args) {
  const auto feed = [&](Value *phi, Value *value) {
    if (phi != nullptr)
      llvm::cast<PHINode>(phi)->addIncoming(value, builder.GetInsertBlock());
  };
  feed(loop.state.hp, state.hp);
  feed(loop.state.sp, state.sp);
  for (auto [phi, value] : llvm::zip(loop.args, args))
    feed(phi, value);

  // A slot differs only if the loop was entered by another way. All loads go before any store.
  llvm::SmallVector<Place> moves;
  for (const Local local : live) {
    const Place wanted = loop.state.places.lookup(local);
    if (wanted.value != nullptr)
      feed(wanted.value, get(local));
    else if (wanted.slot != state.places[local].slot)
      moves.push_back({get(local), wanted.slot});
  }
  for (const Place &move : moves)
    store(move.slot, move.value);
  builder.CreateBr(loop.block);
}

} // namespace hrc::codegen
