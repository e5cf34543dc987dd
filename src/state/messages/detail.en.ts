export const detailEn = {
  'detail.details': 'Details',
  'detail.record': 'Record',
  'detail.add': 'Add {entity}',

  'history.title': 'History',
  'history.none': 'No changes have been recorded.',
  'history.partial': 'Changes by other programs are not listed.',
  'history.create': 'Created',
  'history.update': 'Changed',
  'history.delete': 'Deleted',
  'history.read': 'Viewed',
  'history.by': 'by {user}',
  'history.values': '{count} values',
  'history.values.one': '{count} value',
  'history.secret': 'Changed',
  'history.restore': 'Restore these values',
  'history.more': 'Show older changes',
};
