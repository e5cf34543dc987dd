import {
  Admin,
  DataTable,
  DateField,
  Edit,
  List,
  maxLength,
  minLength,
  ReferenceField,
  required,
  Resource,
  SearchInput,
  SelectField,
  SimpleForm,
  TextInput,
} from 'react-admin';
import { createRoot } from 'react-dom/client';
import { ANSWERS, dataProvider } from './dataProvider.js';

const statuses = ['Open', 'Paid', 'Sent', 'Done'].map((name) => ({ id: name.toUpperCase(), name }));
const filters = [<SearchInput key="q" source="q" alwaysOn />];
const validate = [required(), minLength(2), maxLength(500)];

const SaleList = () => (
  <List perPage={100} sort={{ field: 'id', order: 'ASC' }} filters={filters}>
    <DataTable>
      <DataTable.Col source="title" />
      <DataTable.Col source="status">
        <SelectField source="status" choices={statuses} />
      </DataTable.Col>
      <DataTable.NumberCol source="quantity" />
      <DataTable.NumberCol source="amount" />
      <DataTable.Col source="due" field={DateField} />
      <DataTable.Col source="customerId">
        <ReferenceField source="customerId" reference="customers" />
      </DataTable.Col>
      <DataTable.Col source="sellerId">
        <ReferenceField source="sellerId" reference="staffMembers" />
      </DataTable.Col>
    </DataTable>
  </List>
);

const SurveyEdit = () => (
  <Edit>
    <SimpleForm>
      {ANSWERS.map((name) => (
        <TextInput key={name} source={name} validate={validate} />
      ))}
    </SimpleForm>
  </Edit>
);

createRoot(document.getElementById('root')).render(
  <Admin dataProvider={dataProvider} disableTelemetry>
    <Resource name="sales" list={SaleList} />
    <Resource name="surveys" edit={SurveyEdit} />
    <Resource name="customers" recordRepresentation="name" />
    <Resource name="staffMembers" recordRepresentation="name" />
  </Admin>,
);
